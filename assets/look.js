// The theme and projector mode. They belong to this browser, not to the link.
(() => {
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
