// The theme and projector mode. They belong to this browser, not to the link.
(() => {
  const PROJECTOR = { size: 1.15, width: 1.5 };
  const [system, touch] = ["(prefers-color-scheme: dark)", "(pointer: coarse), (max-width: 800px)"].map((query) => matchMedia(query));
  const chosen = gcdash.stored("look") ?? {};
  let resized = null;
  gcdash.look = { revision: 0 };

  gcdash.showLook = () => {
    const { dark, projector } = Object.assign(gcdash.look, { dark: system.matches, projector: false }, chosen);
    Object.assign(document.documentElement.dataset, { theme: dark ? "dark" : "light", projector });
    gcdash.look.zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16; // plots grow with the text
    if (!gcdash.facts) return;
    gcdash.byId("theme").setAttribute("aria-pressed", dark);
    gcdash.byId("projector").setAttribute("aria-pressed", projector);
    gcdash.set("look", { data: { ...gcdash.look } });
  };

  // A copy of a figure or a trace in the current theme, for a plot of this size. Arrays of values are shared.
  gcdash.dress = (node, box, key = "") => {
    const { dark, projector, zoom } = gcdash.look;
    const [size, width] = projector ? [zoom * PROJECTOR.size, zoom * PROJECTOR.width] : [zoom, zoom];
    if (Array.isArray(node) && /^(data|shapes|annotations|colorscale)$/.test(key)) return node.map((item) => gcdash.dress(item, box, key));
    if (typeof node === "string" && dark && /color/.test(key)) return gcdash.facts.dark[node] ?? node;
    if (node?.constructor !== Object) return node;
    const copy = Object.fromEntries(Object.entries(node).map(([name, value]) => [name, gcdash.dress(value, box, name)]));
    if (key === "line" && copy.width) copy.width *= width;
    if (/font$|^marker$/.test(key) && typeof copy.size === "number") copy.size *= size;
    if (key === "colorbar") copy.xpad *= size;
    if (key === "margin") for (const side in copy) copy[side] *= size;
    if (copy.meta?.frameSize) copy.marker.sizeref = copy.meta.frameSize / Math.sqrt(0.85 * box.clientWidth * box.clientHeight);
    if (copy.meta?.spans) copy.marker.sizeref = Math.max(copy.meta.spans[0] / box.clientWidth, copy.meta.spans[1] / box.clientHeight);
    return copy;
  };

  // From a figure's store to its dcc.Graph. Axes hold still in a drag, and a finger on a plot still scrolls.
  gcdash.figure = (figure, overlay) => {
    const frame = gcdash.byId(`plot-${window.dash_clientside.callback_context.outputs_list.id.plot}`);
    if (!figure || !frame) return window.dash_clientside.no_update;
    const { xaxis, yaxis, uirevision } = ((gcdash.motion && frame.figure) || figure).layout;
    const layout = { ...figure.layout, xaxis, yaxis, uirevision };
    frame.figure = { data: [...figure.data, ...(overlay ?? [])], layout };
    const own = { uirevision: `${gcdash.look.revision} ${uirevision}`, ...(touch.matches && { dragmode: false }) };
    return gcdash.dress({ ...frame.figure, layout: { ...layout, ...own } }, frame);
  };

  gcdash.actions.savePicture = ({ plot, format, lines }) => {
    const [{ figure }, size] = [gcdash.byId(`plot-${plot}`), { width: 800, height: 500 }];
    if (!figure) return gcdash.tell("This plot has nothing to save yet.", 4);
    const day = gcdash.byId(`plot-${plot}`).closest(".plot").nextElementSibling?.querySelector("#time-label")?.textContent;
    const text = [document.querySelector(`.plot-${plot} h2`).textContent, day?.toLowerCase()].filter(Boolean).join(": ");
    const title = { text, subtitle: { text: lines.join("<br>"), font: { size: 12 } }, font: { size: 17 }, x: 0.02, y: 0.95 };
    const margin = { ...figure.layout.margin, t: figure.layout.margin.t + 54 + 16 * lines.length };
    const picture = gcdash.dress({ ...figure, layout: { ...figure.layout, title, margin } }, { clientWidth: 800, clientHeight: 420 });
    window.Plotly.downloadImage(picture, { format, filename: `gcdash-${plot}`, ...size, scale: format === "png" ? 3 : 1 });
  };

  gcdash.actions.toggle = (key) => {
    gcdash.stored("look", Object.assign(chosen, { [key]: !gcdash.look[key] }));
    gcdash.showLook();
  };
  system.addEventListener("change", gcdash.showLook);
  addEventListener("resize", () => {
    clearTimeout(resized);
    if (innerWidth !== gcdash.look.width || !touch.matches) resized = setTimeout(gcdash.showLook, 200); // a phone's bars come and go
    gcdash.look.width = innerWidth;
  });
  gcdash.showLook();
})();
