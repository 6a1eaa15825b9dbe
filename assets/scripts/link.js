// The link is the page's only state. This keeps it, mirrors it in the address bar, and opens addresses.
// The server checks every value; nothing here does.
(() => {
  const WRITE_EVERY = 350; // ms; Safari refuses more than 100 history changes in 30 s
  let values = new URLSearchParams();
  let visit = 0;
  let writeTimer = null;

  const query = () => values.toString().replaceAll("%3A", ":").replaceAll("%2C", ",");
  const address = () => `${gcdash.page.path}?${query()}`;
  const exampleShown = () => link.stored("start") === "example";

  const link = (gcdash.link = {
    href: () => location.origin + address(),
    keys: () => [...values.keys()],
    stored: (key) => values.get(key) ?? gcdash.facts.bindings[key]?.default ?? null,
    shown: (key) => (exampleShown() && gcdash.page.example[key]) || link.stored(key),

    // Set keys; null removes one. `undoable` adds a step to Back, which a drag must not.
    change(changes, undoable = false) {
      if (!gcdash.page) return;
      const { example } = gcdash.page;
      if (exampleShown() && Object.keys(changes).some((key) => key in example)) {
        changes = { ...example, start: "scenario", ...changes }; // changing the example makes it the scenario
      }
      if (undoable) write();
      const before = query();
      for (const [key, value] of Object.entries(changes)) {
        if (value === null) values.delete(key);
        else values.set(key, value);
      }
      if (query() !== before && undoable) history.pushState(null, "", address());
      if (query() !== before) publish();
      gcdash.showValues(Object.keys(changes));
    },

    go(to) {
      write();
      history.pushState(null, "", to);
      open();
    },
  });

  function write() {
    if (!gcdash.page) return;
    if (location.pathname + location.search !== address()) {
      try {
        history.replaceState(null, "", address());
      } catch {
        setTimeout(write, 5000); // the browser's limit on history changes
      }
    }
    if (gcdash.dragging) return;
    for (const anchor of gcdash.all("a[data-page]")) anchor.search = query();
    gcdash.setProps("link", { data: link.href() });
  }

  function publish() {
    gcdash.showConditional();
    gcdash.refresh();
    document.dispatchEvent(new Event("gcdash-changed"));
    if (!gcdash.dragging) return write();
    writeTimer ??= setTimeout(() => {
      writeTimer = null;
      write();
    }, WRITE_EVERY);
  }

  function open() {
    gcdash.page = null;
    gcdash.setProps("address", { data: { address: location.pathname + location.search, visit: ++visit } });
  }

  gcdash.start = (facts) => {
    gcdash.facts = facts;
    gcdash.showLook();
    open();
  };

  gcdash.opened = (page) => {
    if (page.visit !== String(visit)) return;
    const mounted = () => gcdash.byId(`visit-${page.visit}`);
    gcdash.once(mounted, () => {
      for (const anchor of gcdash.all("nav a"))
        anchor.ariaCurrent = anchor.dataset.page === page.page ? "page" : null;
      if (page.refused || page.visit !== String(visit)) return;
      [gcdash.page, values, document.title] = [page, new URLSearchParams(page.query), page.title];
      document.dispatchEvent(new Event("gcdash-opened"));
      gcdash.showValues([]);
      publish();
      if (visit === 1) return;
      scrollTo(0, 0);
      document.querySelector("main").focus({ preventScroll: true });
    });
  };

  gcdash.applyChanges = (asked) => {
    if (!asked.query) return link.change(asked.values, asked.undoable);
    gcdash.actions.closeShare();
    link.go(`${gcdash.page.path}?${asked.query}`);
  };

  gcdash.actions.change = (changes) => link.change(JSON.parse(changes), true);

  addEventListener("popstate", open);
  document.addEventListener("gcdash-released", write);
  document.addEventListener("click", (event) => {
    const anchor = event.target.closest("a[data-go]");
    if (!anchor || event.metaKey || event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    link.go(anchor.href);
  });
})();
