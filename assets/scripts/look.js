// The theme and projector mode. They belong to this browser, not to the link.
(() => {
  const PROJECTOR = { size: 1.15, width: 1.5 };
  const system = matchMedia("(prefers-color-scheme: dark)");
  const chosen = gcdash.stored("look") ?? {};

  gcdash.showLook = () => {
    const { dark, projector } = (gcdash.look = { dark: system.matches, projector: false, ...chosen });
    Object.assign(document.documentElement.dataset, { theme: dark ? "dark" : "light", projector });
    gcdash.look.zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16; // plots grow with the text
    gcdash.byId("theme")?.setAttribute("aria-pressed", dark);
    gcdash.byId("projector")?.setAttribute("aria-pressed", projector);
    gcdash.redraw?.();
  };

  // A copy of a figure in the current theme and size. Arrays of values are shared, not copied.
  function dress(node, key = "") {
    const { dark, projector, zoom } = gcdash.look;
    const [size, width] = projector ? [zoom * PROJECTOR.size, zoom * PROJECTOR.width] : [zoom, zoom];
    if (Array.isArray(node))
      return /^(data|shapes|annotations|colorscale)$/.test(key) ? node.map((item) => dress(item, key)) : node;
    if (typeof node === "string") return dark && /color/.test(key) ? (gcdash.facts.dark[node] ?? node) : node;
    if (typeof node !== "object" || node === null) return node;
    const copy = Object.fromEntries(Object.entries(node).map(([name, value]) => [name, dress(value, name)]));
    if (key === "line" && copy.width) copy.width *= width;
    if (/font$|^marker$/.test(key) && typeof copy.size === "number") copy.size *= size;
    if (key === "colorbar") copy.xpad *= size;
    if (key === "margin") for (const side in copy) copy[side] *= size;
    return copy;
  }

  gcdash.dress = dress;

  function toggle(key) {
    chosen[key] = !gcdash.look[key];
    gcdash.stored("look", chosen);
    gcdash.showLook();
  }

  gcdash.actions.toggleTheme = () => toggle("dark");
  gcdash.actions.toggleProjector = () => toggle("projector");
  system.addEventListener("change", gcdash.showLook);
  addEventListener("resize", gcdash.showLook);
  gcdash.showLook();
})();
