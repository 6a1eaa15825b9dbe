// Draws the server's figures: in the current look, at the scrubber's moment, in a frame that holds still.
(() => {
  const PROJECTOR = { size: 1.35, width: 1.7 };
  const PLAY_SECONDS = 7;
  const LAST = 1000; // the scrubber's right end
  const touch = matchMedia("(pointer: coarse), (max-width: 800px)");
  let plots = new Map(); // by name: { figure, overlay, frame, moment, timer }
  let position = LAST;
  let player = null;

  // A copy in the current theme and size. Arrays of values are shared, not copied.
  function dress(node, key = "") {
    const { dark, projector } = gcdash.look;
    if (Array.isArray(node)) return /^(data|shapes|annotations|colorscale)$/.test(key) ? node.map((item) => dress(item, key)) : node;
    if (typeof node === "string") return dark && /color/.test(key) ? (gcdash.facts.dark[node] ?? node) : node;
    if (typeof node !== "object" || node === null) return node;
    const copy = Object.fromEntries(Object.entries(node).map(([name, value]) => [name, dress(value, name)]));
    if (projector && key === "line" && copy.width) copy.width *= PROJECTOR.width;
    if (projector && /font$|^marker$/.test(key) && typeof copy.size === "number") copy.size *= PROJECTOR.size;
    if (projector && key === "margin") for (const side in copy) copy[side] *= PROJECTOR.size;
    return copy;
  }

  function put(target, path, value) {
    const keys = path.split(".");
    keys.slice(0, -1).reduce((node, key) => node[key], target)[keys.at(-1)] = value;
  }

  const momentOf = (film) => film && Math.round((position / LAST) * (Object.values(film.paths)[0].length - 1));
  const frameOf = (layout) => Object.fromEntries(Object.entries(layout).filter(([key]) => /^[xy]axis|^uirevision/.test(key)));

  function compose(name, plot) {
    const { data, layout, film, fit } = plot.figure;
    const holding = gcdash.dragging && gcdash.dragging !== "slider-t_max";
    if (!holding || !plot.frame) plot.frame = frameOf(layout);
    const figure = dress({ data: [...data, ...(plot.overlay ?? [])], layout: { ...layout, ...plot.frame } });
    if (touch.matches) figure.layout.dragmode = false; // so that a finger on a plot still scrolls the page
    plot.moment = momentOf(film);
    for (const [path, values] of Object.entries(film?.paths ?? {})) put(figure, path, values[plot.moment]);
    if (fit) {
      const box = gcdash.byId(`plot-${name}`).getBoundingClientRect();
      put(figure, fit.path, fit.times_side / Math.sqrt((box.width - figure.layout.margin.r) * box.height));
    }
    if (film?.labels) {
      gcdash.byId("time-label").textContent = film.labels[plot.moment];
      document.querySelector("#slider-time [role=slider]")?.setAttribute("aria-valuetext", film.labels[plot.moment]);
    }
    return figure;
  }

  // A plot that is out of sight waits for a pause.
  function draw(name, urgent = false) {
    const [plot, element] = [plots.get(name), gcdash.byId(`plot-${name}`)];
    if (!plot?.figure || !element) return;
    clearTimeout(plot.timer);
    if (urgent || !plot.away) gcdash.setProps(`plot-${name}`, { figure: compose(name, plot) });
    else plot.timer = setTimeout(draw, 250, name, true);
  }

  gcdash.showFigures = (figures, overlays) => {
    for (const name of Object.keys({ ...figures, ...overlays })) {
      const plot = plots.get(name);
      if (!plot) continue;
      [plot.figure, plot.overlay] = [figures[name] ?? plot.figure, overlays[name] ?? plot.overlay];
      draw(name);
    }
  };

  gcdash.redraw = (needed = () => true) => plots.forEach((plot, name) => plot.figure && needed(plot) && draw(name));

  gcdash.scrubbed = (value) => {
    position = value;
    gcdash.redraw((plot) => momentOf(plot.figure.film) !== plot.moment);
  };

  function setPlayer(timer) {
    clearInterval(player);
    player = timer;
    gcdash.byId("play")?.setAttribute("aria-label", player ? "Pause" : "Play");
  }

  gcdash.actions.play = () => {
    if (player) return setPlayer(null);
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches; // then a few still pictures
    const [from, began] = [position < LAST ? position : 0, performance.now()];
    const advance = () => {
      const value = Math.min(LAST, Math.round(from + (performance.now() - began) / PLAY_SECONDS));
      gcdash.setProps("slider-time", { value });
      if (value === LAST) setPlayer(null);
    };
    setPlayer(setInterval(advance, calm ? 1000 : 60));
    advance();
  };

  function download(name, format) {
    const plot = plots.get(name);
    if (!plot.figure) return gcdash.tell("This plot has nothing to save yet.", 4);
    const graph = gcdash.byId(`plot-${name}`).querySelector(".js-plotly-plot");
    const size = { width: 800, height: 500, scale: format === "png" ? 3 : 1 };
    window.Plotly.downloadImage(graph, { format, filename: `gcdash-${name}`, ...size });
  }
  gcdash.actions.downloadSvg = (name) => download(name, "svg");
  gcdash.actions.downloadPng = (name) => download(name, "png");
  gcdash.actions.downloadNumbers = (plot) => gcdash.setProps("numbers-wanted", { data: { page: gcdash.page.page, plot } });

  const sight = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (target.isConnected && plots.has(target.dataset.plot)) plots.get(target.dataset.plot).away = !isIntersecting;
    }
  });

  document.addEventListener("gcdash-opened", () => {
    setPlayer(null);
    position = LAST;
    sight.disconnect();
    plots = new Map(gcdash.all("[data-plot]").map((frame) => [frame.dataset.plot, {}]));
    for (const frame of gcdash.all("[data-plot]")) sight.observe(frame);
  });
  document.addEventListener("gcdash-released", () => {
    gcdash.redraw((plot) => JSON.stringify(plot.frame) !== JSON.stringify(frameOf(plot.figure.layout)));
  });
  document.addEventListener("pointerdown", ({ target }) => target.closest("#slider-time") && setPlayer(null), true);
  addEventListener("resize", () => gcdash.redraw((plot) => plot.figure.fit));
  touch.addEventListener("change", () => gcdash.redraw());
})();
