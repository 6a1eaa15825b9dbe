// The namespace that the other scripts fill and Dash's clientside callbacks call into; and what only a browser
// can do: focus, dialogs, the clipboard. The scripts run in alphabetical order, so this one comes first.
window.gcdash = {
  facts: null, // from the server: the values that a link leaves out, and the dark theme's colours
  page: null, // what it said of the open page; null while one is opening
  actions: {}, // what a button with data-action runs, or a callback asks for

  all: (selector, within = document) => [...within.querySelectorAll(selector)],
  byId: (id) => document.getElementById(id),
  props: (id) => window.dash_component_api.getLayout(id).props,
  set: (id, props) => window.dash_clientside.set_props(id, props),
  act: ([action, argument]) => void gcdash.actions[action](argument),
  lookUp: (table, key) => table?.[key] ?? "",

  // Dash mounts some components late.
  once(ready, action, tries = 3000) {
    if (ready()) action(ready());
    else if (tries) setTimeout(gcdash.once, 10, ready, action, tries - 1);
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

  // Pasted cells go the way of a file. Emptying the chooser lets an edited file be chosen again.
  tableGiven(contents, _clicks, name, text) {
    const { callback_context: context, no_update: same } = window.dash_clientside;
    if (!context.triggered_id.endsWith("-read")) return contents ? [{ name, contents }, null] : [same, same];
    return new Promise((resolve) => {
      const reader = new FileReader();
      reader.onload = () => resolve([{ name: "Pasted cells", contents: reader.result }, same]);
      reader.readAsDataURL(new Blob([text ?? ""]));
    });
  },
};
window.dash_clientside = Object.assign(window.dash_clientside ?? {}, { gcdash });

Object.assign(gcdash.actions, {
  // Brings an element into view as soon as it is shown, with the focus on it or on its first button.
  reveal: (id) =>
    gcdash.once(
      () => gcdash.byId(id)?.offsetParent,
      () => {
        const element = gcdash.byId(id);
        (element.matches("[tabindex], button") ? element : element.querySelector("button"))?.focus({ preventScroll: true });
        element.scrollIntoView({ block: "nearest" });
      },
    ),
  download: (file) => gcdash.set("download-wanted", { data: { page: gcdash.page.page, file } }),
  closeShare: () => gcdash.byId("share").close(),
  openShare() {
    if (!gcdash.page) return gcdash.tell("Open a scenario first.", 4);
    gcdash.set("share-link", { children: gcdash.link.href() });
    for (const id of ["share-qr", "share-python", "share-problem"]) gcdash.set(id, { children: "" });
    gcdash.set("share-opened", { data: { page: gcdash.page.page } });
    gcdash.byId("share").showModal();
  },
  // Not dcc.Clipboard: a lab's server is often plain HTTP, where browsers offer no clipboard API.
  copy(id, button) {
    getSelection().selectAllChildren(gcdash.byId(id));
    button.dataset.result = document.execCommand("copy") ? " ✓" : ": press Ctrl+C";
    setTimeout(() => delete button.dataset.result, 3000);
  },
});

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-action]");
  for (const menu of gcdash.all(".menu[open]")) menu.open = menu.contains(target) && !button;
  if (button) gcdash.actions[button.dataset.action](button.dataset.argument, button);
  if (button?.dataset.reveal) gcdash.actions.reveal(button.dataset.reveal);
});

// Escape puts away an open menu or explanation, until the focus or the pointer moves on.
for (const type of ["keydown", "focusin", "pointerover"]) {
  document.addEventListener(type, ({ key }) => {
    document.body.classList.toggle("no-tips", key === "Escape");
    if (key === "Escape") for (const menu of gcdash.all(".menu[open]")) menu.open = false;
  });
}

// dcc.Upload ignores a file that is too large, and says nothing.
for (const type of ["change", "drop"]) {
  const refuse = ({ target, dataTransfer }) => {
    const { limit, problem, message } = target.closest("[data-limit]")?.dataset ?? {};
    if (!((dataTransfer ?? target).files?.[0]?.size > Number(limit))) return;
    gcdash.set(problem, { children: message });
    gcdash.actions.reveal(problem);
  };
  document.addEventListener(type, refuse, true);
}

// What Dash's own controls lack for screen readers. A dropdown's button can take the focus itself.
document.addEventListener("gcdash-opened", () => {
  const mend = (holders, selector, action) =>
    gcdash.all(holders).forEach((holder) => gcdash.once(() => holder.querySelector(selector), (it) => action(it, holder)));
  mend("[data-slider]", "[role=slider]", (thumb, { dataset }) => thumb.setAttribute("aria-label", dataset.slider));
  mend("[data-box]", "input", (box, { dataset: { key } }) => box.setAttribute("aria-describedby", `message-${key} about-${key}`));
  mend(".upload", "input[type=file]", (input) => (input.hidden = true));
  mend("[data-dropdown]", ".dash-dropdown", (button, { firstChild: label }) => {
    [button.previousElementSibling.hidden, button.tabIndex, label.id] = [true, 0, `${button.id}-label`];
    button.setAttribute("aria-labelledby", `${label.id} ${button.id}-value`);
  });
});
