// Keeps sliders, boxes and choices in step with the link, in both directions.
(() => {
  const SUPERSCRIPT = "⁰¹²³⁴⁵⁶⁷⁸⁹";
  const FAMILY = ["slider-beneficial_share", "slider-largest_benefit"];
  let shown = {}; // by key: the link's text that its controls show
  let positions = {}; // by id: a control's value, to tell the user's moves from echoes of our own

  const words = (text) => text.split(",").filter(Boolean);
  const keyOf = (id) => id.slice(id.indexOf("-") + 1);
  const tidy = (number) => String(Number(number.toPrecision(10)));

  function place(id, value) {
    if (positions[id] !== value) gcdash.setProps(id, { value });
    positions[id] = value;
  }

  function positionOf(binding, text) {
    if (!binding.ends) return text;
    const position = binding.log ? Math.log10(Number(text)) : Number(text);
    return Math.min(binding.ends[1], Math.max(binding.ends[0], position));
  }

  function textOf(binding, position) {
    if (!binding.ends) return position;
    if (!binding.log) return tidy(position);
    if (binding.zero && position < binding.ends[0] + 1e-9) return "0";
    const value = Number((10 ** position).toPrecision(2));
    return value < 1e5 ? String(value) : value.toExponential().replace("+", "");
  }

  // 1e6 as 10⁶. A value too long for its box is rounded there; the link keeps every digit.
  function typeset(text) {
    const value = text.length > 8 && !/^\d+$/.test(text) ? Number(Number(text).toPrecision(4)) : Number(text);
    const [digits, power] = value.toExponential().split("e+");
    if (value < 1e5 || /^\d+$/.test(text)) return String(value).replace("-", "−");
    return `${digits === "1" ? "" : `${digits}×`}10${[...power].map((digit) => SUPERSCRIPT[digit]).join("")}`;
  }

  gcdash.describeSlider = (id) => {
    const key = keyOf(id);
    const thumb = key in shown && document.querySelector(`#${id} [role=slider]`);
    if (thumb) thumb.ariaValueText = `${typeset(shown[key])} ${gcdash.facts.bindings[key].unit}`;
  };

  // `refreshed` names keys whose boxes are rewritten even if the value is the same.
  gcdash.showValues = (refreshed) => {
    for (const [key, binding] of Object.entries(gcdash.facts.bindings)) {
      const text = gcdash.link.shown(key);
      if (shown[key] === text && !refreshed.includes(key)) continue;
      shown[key] = text;
      const id = `${binding.ends ? "slider" : "option"}-${key}`;
      if (!(id in positions) || textOf(binding, positions[id]) !== text) place(id, positionOf(binding, text));
      for (const button of gcdash.all(`[data-key="${key}"]`))
        button.ariaPressed = words(text).includes(button.dataset.argument);
      if (!binding.ends) continue;
      if (gcdash.dragging === id) gcdash.byId(`input-${key}`).value = typeset(text);
      else gcdash.setProps(`input-${key}`, { value: typeset(text) });
      if (gcdash.byId(`message-${key}`)?.textContent) gcdash.setProps(`message-${key}`, { children: "" });
      gcdash.describeSlider(id);
    }
    showFamily();
    gcdash.showPinNames();
  };

  gcdash.controlMoved = (value, id) => {
    if (id === "slider-time") return gcdash.film.moveTo(value);
    if (!(id in positions) || value == null || positions[id] === value) return;
    positions[id] = value;
    if (FAMILY.includes(id))
      gcdash.link.change({ spectrum: `family:${FAMILY.map((each) => tidy(positions[each])).join(":")}` });
    else gcdash.link.change({ [keyOf(id)]: textOf(gcdash.facts.bindings[keyOf(id)], value) });
  };

  gcdash.actions.choose = (word, { dataset: { key } }) => {
    const before = gcdash.facts.bindings[key].many ? words(gcdash.link.stored(key)) : null;
    const toggled = before?.includes(word)
      ? before.filter((other) => other !== word)
      : [...(before ?? []), word];
    gcdash.link.change({ [key]: toggled.join(",") });
  };

  // "pin2" and "pins" stand for whether that pin, or any, is there.
  function meets(condition) {
    const [, key, negated, wanted] = condition.match(/^(\w+)(!?)=(.*)$/);
    const pinned = (prefix) => (gcdash.link.keys().some((other) => other.startsWith(prefix)) ? "yes" : "");
    const value = key.startsWith("pin")
      ? pinned(key === "pins" ? "pin" : `${key}.`)
      : gcdash.link.stored(key);
    return wanted.split("|").includes(value) !== Boolean(negated);
  }

  gcdash.showConditional = () => {
    for (const part of gcdash.all("[data-when]")) {
      const hidden = !part.dataset.when.split(" ").every(meets);
      if (part.hidden !== hidden) part.hidden = hidden;
    }
  };

  document.addEventListener("gcdash-opened", () => ([shown, positions] = [{}, {}]));

  // What is typed goes to the server, so that the page and the command line read numbers alike.
  function submit({ target }) {
    const key = target.id.match(/^input-(.+)/)?.[1];
    if (!key || !gcdash.page) return;
    if (target.value === typeset(shown[key])) gcdash.showValues([key]);
    else gcdash.setProps(`typed-${key}`, { data: target.value });
  }
  document.addEventListener("change", submit);

  // Dash hears of a slider when it is let go or moved by key. During a drag its thumb is watched instead,
  // because a callback for every move would cost more than the drawing does.
  const thumbs = new MutationObserver(([{ target }]) =>
    gcdash.controlMoved(Number(target.ariaValueNow), gcdash.dragging),
  );

  function press({ target }) {
    const slider = target.closest("[data-slider]")?.firstChild;
    gcdash.dragging = slider?.id;
    if (slider) thumbs.observe(slider, { subtree: true, attributeFilter: ["aria-valuenow"] });
  }

  function release() {
    if (!gcdash.dragging) return;
    const key = keyOf(gcdash.dragging);
    thumbs.disconnect();
    gcdash.dragging = null;
    if (gcdash.page) gcdash.showValues([key]);
    document.dispatchEvent(new Event("gcdash-released"));
  }

  document.addEventListener("pointerdown", press, true);
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, release);

  // The family's two sliders share one key, `spectrum`, whose other forms have no controls.
  function showFamily() {
    const [kind, ...settings] = gcdash.link.stored("spectrum")?.split(":") ?? [];
    if (kind === "family") FAMILY.forEach((id, index) => place(id, Number(settings[index])));
  }

  gcdash.actions.rollAgain = () =>
    gcdash.link.change({ seed: String(Math.ceil(Math.random() * 999999)) }, true);

  gcdash.actions.findOptimum = () => {
    gcdash.link.change({ search: "on" });
    gcdash.byId("optimum").focus({ preventScroll: true });
    gcdash.scrollTo("optimum");
  };
})();
