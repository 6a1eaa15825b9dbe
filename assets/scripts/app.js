// The namespace that the other scripts fill, and that Dash's clientside callbacks call into.
// Dash loads the scripts in alphabetical order, so this one comes first.
window.gcdash = {
  facts: null, // what the server said of its controls, keys and colours
  page: null, // what it said of the open page; null while one is opening
  actions: {}, // what buttons with data-action run

  all: (selector) => [...document.querySelectorAll(selector)],
  byId: (id) => document.getElementById(id),

  // Does nothing for a component that the open page lacks.
  setProps(id, props) {
    try {
      if (!window.dash_component_api.getLayout(id)) return;
    } catch {
      return; // which is how Dash says that it knows no such id
    }
    window.dash_clientside.set_props(id, props);
  },

  // Run `action` as soon as `ready()` holds. Dash mounts some components late.
  once(ready, action, tries = 1500) {
    if (ready()) action();
    else if (tries) setTimeout(gcdash.once, 20, ready, action, tries - 1);
  },

  // A short message at the edge of the window. Without `seconds` it stays until replaced.
  tell(text, seconds) {
    gcdash.byId("status").textContent = text;
    clearTimeout(gcdash.tell.timer);
    if (seconds) gcdash.tell.timer = setTimeout(gcdash.tell, 1000 * seconds, "");
  },

  // Reads or writes what this browser remembers. It may refuse to, in a private window.
  stored(key, value) {
    try {
      if (value !== undefined) localStorage.setItem(`gcdash-${key}`, JSON.stringify(value));
      return JSON.parse(localStorage.getItem(`gcdash-${key}`));
    } catch {
      return null;
    }
  },

  scrollTo(id) {
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    gcdash.byId(id).scrollIntoView({ behavior: calm ? "auto" : "smooth", block: "center" });
  },
};
window.dash_clientside = Object.assign(window.dash_clientside ?? {}, { gcdash });

gcdash.actions.show = (id) => {
  gcdash.scrollTo(id);
  gcdash.byId(id).querySelector("button").focus({ preventScroll: true });
};
gcdash.actions.skip = () => document.querySelector("main").focus();

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-action]");
  for (const menu of gcdash.all(".menu[open]")) menu.open = menu.contains(target) && !button;
  if (!button) return;
  gcdash.actions[button.dataset.action](button.dataset.argument, button);
  if (button.dataset.scroll) gcdash.scrollTo(button.dataset.scroll);
});

// Escape puts away an open menu or explanation, until the focus or the pointer moves on.
document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  for (const menu of gcdash.all(".menu[open]")) menu.open = false;
  document.body.classList.add("no-tips");
});
for (const type of ["focusin", "pointerover"]) {
  document.addEventListener(type, () => document.body.classList.toggle("no-tips", false));
}
