// The address bar. The link is the page's only state: controls change its keys, and show what it holds.
// The server checks every value; nothing here does.
(() => {
  const { all, byId, props, set, actions } = gcdash;
  let values = new URLSearchParams();
  let [visit, retry] = [0, null];

  const query = (of = values) => of.toString().replaceAll("%3A", ":").replaceAll("%2C", ",");
  const address = () => `${gcdash.page.path}?${query()}`;
  const link = (gcdash.link = {
    href: () => location.origin + address(),
    get: (key) => values.get(key) ?? gcdash.facts.defaults[key] ?? null,
    put: (key, text) => (text === null || text === gcdash.facts.defaults[key] ? values.delete(key) : values.set(key, text)),
    without: (key) => query(new URLSearchParams([...values].filter(([other]) => other !== key))),

    // Safari refuses more than 100 changes of the history in a short time. Nothing else waits for this.
    write(method = "replaceState") {
      clearTimeout(retry);
      if (!gcdash.page) return;
      for (const anchor of all("a[data-page]")) anchor.search = link.without("day") + (anchor.dataset.also ?? "");
      try {
        if (location.pathname + location.search !== address()) history[method](null, "", address());
      } catch {
        retry = setTimeout(link.write, 2000);
      }
    },
  });

  // 1e6 as 10⁶. A value too long for its box is rounded there; the link keeps every digit.
  gcdash.typeset = (text) => {
    const value = text.length > 8 && !/^\d+$/.test(text) ? Number(Number(text).toPrecision(4)) : Number(text);
    const [digits, power] = value.toExponential().split("e+");
    if (!(value >= 1e5) || /^\d+$/.test(text)) return isNaN(value) ? text : String(value).replace("-", "−");
    return `${digits === "1" ? "" : `${digits}×`}10${[...power].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]).join("")}`;
  };

  // Puts the link's values into its controls. The boxes of `retyped` keys are written even if nothing changed.
  gcdash.showValues = (retyped = []) => {
    for (const sign of all("[data-while]")) sign.hidden = !sign.dataset.while.split(" ").some((key) => values.has(key));
    for (const control of all("[data-key]")) {
      const { key, argument, stops, dropdown, shown } = control.dataset;
      const text = link.get(key) ?? dropdown ?? "";
      if (stops) gcdash.placeSlider(control, text);
      else if (argument) control.setAttribute("aria-pressed", text.split(",").includes(argument));
      else if (dropdown) props(`option-${key}`).value !== text && set(`option-${key}`, { value: text });
      else if (text !== shown || retyped.includes(key)) {
        control.dataset.shown = text;
        set(`input-${key}`, { value: (byId(`input-${key}`).value = gcdash.typeset(text)) });
        if (props(`message-${key}`).children) set(`message-${key}`, { children: "" });
      }
    }
  };

  actions.set = (changes, method) => {
    if (!gcdash.page) return;
    for (const [key, text] of Object.entries(changes)) link.put(key, text);
    link.write(method);
    set("link", { data: link.href() });
    gcdash.showValues(Object.keys(changes));
    gcdash.refresh();
    document.dispatchEvent(new Event("gcdash-changed"));
  };

  // Adds a step to Back, which a slider must not, and ends any zoom.
  actions.change = (changes) => {
    gcdash.look.revision++;
    actions.set(typeof changes === "string" ? JSON.parse(changes) : changes, "pushState");
  };
  actions.choose = (word, { dataset: { key } }) => actions.set({ [key]: word });
  actions.tick = (word, { dataset: { key } }) => {
    const words = new Set(link.get(key).split(",").filter(Boolean));
    actions.set({ [key]: [...(words.delete(word) ? words : words.add(word))].join(",") });
  };
  gcdash.chosen = (word, id) => {
    const { key, dropdown } = all(`[data-dropdown][data-key=${id.replace("option-", "")}]`)[0]?.dataset ?? {};
    if (key && word !== (link.get(key) ?? dropdown)) actions.set({ [key]: word });
  };

  // A pin is a copy of the scenario's keys, each under a prefix such as "pin2.".
  actions.pin = (keys) => {
    const slot = [1, 2, 3, 4].find((free) => !values.has(`pin${free}.name`));
    if (!slot) return gcdash.tell("All 4 pins are in use. Remove one below the plots.", 5);
    const copies = keys.split(" ").map((key) => [`pin${slot}.${key}`, values.get(key)]);
    actions.set({ [`pin${slot}.name`]: `Pin ${slot}`, ...Object.fromEntries(copies) }, "pushState");
    gcdash.tell("Pinned. Move a slider to compare; the table is below the plots.", 4);
  };

  // A number that is typed goes to the server. A box with a name sets the key of that name.
  document.addEventListener("change", ({ target }) => {
    const { key, shown } = target.closest("[data-box]")?.dataset ?? {};
    if (!key) target.matches("input[type=text][name]") && actions.set({ [target.name]: target.value });
    else if (target.value === gcdash.typeset(shown)) gcdash.showValues([key]);
    else set(`typed-${key}`, { data: target.value });
  });

  function open() {
    gcdash.page = null;
    document.dispatchEvent(new Event("gcdash-closed"));
    set("address", { data: { address: location.pathname + location.search, visit: ++visit } });
  }

  actions.go = (to) => {
    try {
      history.pushState(null, "", to);
    } catch {
      return location.assign(to);
    }
    open();
  };
  actions.open = (asked) => {
    actions.closeShare();
    actions.go(`${gcdash.page.path}?${asked}`);
  };

  gcdash.start = (facts) => {
    gcdash.facts = facts;
    gcdash.showLook();
    open();
  };

  gcdash.opened = (page) =>
    gcdash.once(
      () => page.visit === visit && byId(`visit-${visit}`),
      () => {
        for (const anchor of all("nav a")) anchor.toggleAttribute("aria-current", false);
        if (page.refused) return;
        all(`nav [data-page=${page.page}]`)[0]?.setAttribute("aria-current", "page");
        [gcdash.page, values, document.title] = [page, new URLSearchParams(page.query), page.title];
        document.dispatchEvent(new Event("gcdash-opened"));
        actions.set({});
        if (visit === 1) return;
        scrollTo(0, 0);
        byId("results").focus({ preventScroll: true });
      },
    );

  addEventListener("popstate", open);
  document.addEventListener("click", (event) => {
    const anchor = event.target.closest("a[data-go]");
    if (!anchor || event.metaKey || event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    actions.go(anchor.href);
  });
})();
