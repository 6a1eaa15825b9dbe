// A pin is a copy of the scenario's keys in the link, each under a prefix such as "pin2.".
(() => {
  let names = {}; // by slot: what its box shows

  const slots = () => Array.from({ length: gcdash.facts.maxPins }, (_, index) => index + 1);
  const keysOf = (slot) => gcdash.link.keys().filter((key) => key.startsWith(`pin${slot}.`));
  const own = (key) => (gcdash.link.keys().includes(key) ? gcdash.link.stored(key) : null);
  const eachKey = (entry) => Object.fromEntries(gcdash.facts.scenarioKeys.map(entry));

  gcdash.actions.pin = () => {
    const slot = slots().find((free) => !keysOf(free).length);
    if (!slot)
      return gcdash.tell(`All ${gcdash.facts.maxPins} pins are in use. Remove one below the plots.`, 5);
    gcdash.link.change(
      { [`pin${slot}.name`]: `Pin ${slot}`, ...eachKey((key) => [`pin${slot}.${key}`, own(key)]) },
      true,
    );
    gcdash.tell("Pinned. Move a slider to compare; the table is below the plots.", 4);
  };

  gcdash.actions.loadPin = (slot) => {
    const fallback = (key) => (key === "cut" ? null : (gcdash.facts.bindings[key]?.default ?? null));
    gcdash.link.change(
      eachKey((key) => [key, own(`pin${slot}.${key}`) ?? (own(key) && fallback(key))]),
      true,
    );
  };

  gcdash.actions.removePin = (slot) => {
    gcdash.link.change(Object.fromEntries(keysOf(slot).map((key) => [key, null])), true);
    gcdash.byId("pin").focus({ preventScroll: true });
  };

  gcdash.pinRenamed = (name, id) => {
    const slot = id.at(-1);
    if (!gcdash.page || !keysOf(slot).length || (names[slot] ?? name) === name) return;
    names[slot] = name;
    gcdash.link.change({ [`pin${slot}.name`]: name });
  };

  gcdash.showPinNames = () => {
    for (const slot of slots()) {
      const value = own(`pin${slot}.name`) ?? "";
      if (names[slot] !== value) gcdash.setProps(`name-pin${slot}`, { value });
      names[slot] = value;
    }
  };

  document.addEventListener("gcdash-opened", () => (names = {}));
})();
