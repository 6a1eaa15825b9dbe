// Keeps sliders, boxes and choices in step with the link, in both directions.
(() => {
  const SUPERSCRIPT = "⁰¹²³⁴⁵⁶⁷⁸⁹";
  let shown = {}; // by key: the link's text that its controls show
  let positions = {}; // by id: a control's value, to tell the user's moves from echoes of our own

  const words = (text) => text.split(",").filter(Boolean);

  function positionOf(binding, text) {
    if (!binding.ends) return text;
    const position = binding.log ? Math.log10(Number(text)) : Number(text);
    return Math.min(binding.ends[1], Math.max(binding.ends[0], position));
  }

  function textOf(binding, position) {
    if (!binding.ends) return position;
    if (!binding.log) return String(Number(position.toPrecision(10)));
    if (binding.zero && position < binding.ends[0] + 1e-9) return "0";
    const value = Number((10 ** position).toPrecision(2));
    return value < 1e5 ? String(value) : value.toExponential().replace("+", "");
  }

  // 1e6 as 10⁶. No digit is dropped, so the box always holds the exact value.
  function typeset(text) {
    const [digits, power] = text.split("e");
    if (!power || power < 0) return text.replace(/^-/, "−");
    return `${digits === "1" ? "" : `${digits}×`}10${[...power].map((digit) => SUPERSCRIPT[digit]).join("")}`;
  }

  function describeSlider(key) {
    const value = `${typeset(shown[key])} ${gcdash.facts.bindings[key].unit}`;
    document.querySelector(`#slider-${key} [role=slider]`)?.setAttribute("aria-valuetext", value);
  }

  // `refreshed` names keys whose boxes are rewritten even if the value is the same.
  gcdash.showValues = (refreshed) => {
    for (const [key, binding] of Object.entries(gcdash.facts.bindings)) {
      const text = gcdash.link.shown(key);
      if (shown[key] === text && !refreshed.includes(key)) continue;
      shown[key] = text;
      const id = `${binding.ends ? "slider" : "option"}-${key}`;
      const value = positionOf(binding, text);
      if (!(id in positions) || textOf(binding, positions[id]) !== text) {
        positions[id] = value;
        gcdash.setProps(id, { value });
      }
      for (const button of gcdash.all(`[data-key="${key}"]`)) button.ariaPressed = words(text).includes(button.dataset.argument);
      if (!binding.ends) continue;
      gcdash.setProps(`input-${key}`, { value: typeset(text) });
      if (gcdash.byId(`message-${key}`)?.textContent) gcdash.setProps(`message-${key}`, { children: "" });
      describeSlider(key);
    }
    gcdash.showPinNames();
  };

  gcdash.controlMoved = (value, id) => {
    if (!(id in positions) || value == null || positions[id] === value) return;
    positions[id] = value;
    const key = id.slice(id.indexOf("-") + 1);
    gcdash.link.change({ [key]: textOf(gcdash.facts.bindings[key], value) });
  };

  gcdash.actions.choose = (word, { dataset: { key } }) => {
    const before = gcdash.facts.bindings[key].many ? words(gcdash.link.stored(key)) : null;
    const toggled = before?.includes(word) ? before.filter((other) => other !== word) : [...(before ?? []), word];
    gcdash.link.change({ [key]: toggled.join(",") });
  };

  // "pin2" and "pins" stand for whether that pin, or any, is there.
  function meets(condition) {
    const [, key, negated, wanted] = condition.match(/^(\w+)(!?)=(.*)$/);
    const pinned = (prefix) => (gcdash.link.keys().some((other) => other.startsWith(prefix)) ? "yes" : "");
    const value = key.startsWith("pin") ? pinned(key === "pins" ? "pin" : `${key}.`) : gcdash.link.stored(key);
    return wanted.split("|").includes(value) !== Boolean(negated);
  }

  gcdash.showConditional = () => {
    for (const part of gcdash.all("[data-when]")) {
      const hidden = !part.dataset.when.split(" ").every(meets);
      if (part.hidden !== hidden) part.hidden = hidden;
    }
  };

  // Dash gives sliders no accessible name.
  document.addEventListener("gcdash-opened", () => {
    [shown, positions] = [{}, {}];
    for (const box of gcdash.all(".field input")) {
      box.setAttribute("aria-describedby", ["message", "about"].map((part) => box.id.replace("input", part)).join(" "));
    }
    for (const holder of gcdash.all("[data-slider]")) {
      const thumb = () => holder.querySelector("[role=slider]");
      gcdash.once(thumb, () => {
        thumb().ariaLabel = holder.dataset.slider;
        const key = holder.firstChild.id.replace("slider-", "");
        if (key in shown) describeSlider(key);
      });
    }
  });

  // What is typed goes to the server, so that the page and the command line read numbers alike.
  function submit({ target }) {
    const key = target.id.match(/^input-(.+)/)?.[1];
    if (!key || !gcdash.page) return;
    if (target.value === typeset(shown[key])) gcdash.showValues([key]);
    else gcdash.setProps(`typed-${key}`, { data: target.value });
  }
  document.addEventListener("change", submit);

  document.addEventListener(
    "pointerdown",
    ({ target }) => (gcdash.dragging = target.closest("[data-slider]")?.firstChild.id),
    true,
  );
  for (const type of ["pointerup", "pointercancel"]) {
    addEventListener(type, () => {
      if (!gcdash.dragging) return;
      gcdash.dragging = null;
      document.dispatchEvent(new Event("gcdash-released"));
    });
  }

  gcdash.familyMoved = (share, largest) => {
    const spectrum = `family:${Number(share.toPrecision(10))}:${largest}`;
    if (gcdash.link.stored("spectrum")?.startsWith("family")) gcdash.link.change({ spectrum });
  };

  gcdash.actions.rollAgain = () => gcdash.link.change({ seed: String(Math.ceil(Math.random() * 999999)) }, true);

  gcdash.actions.findOptimum = () => {
    gcdash.link.change({ search: "on" });
    gcdash.byId("optimum").focus({ preventScroll: true });
    gcdash.scrollTo("optimum");
  };
})();
