// Draws the server's figures: in the current look, at the scrubber's moment, in a frame that holds still.
(() => {
  const REST = 14; // times its own duration, from one whole redraw of a side plot to the next
  const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
  const CONFIG = {
    displayModeBar: false, // its "Share chart" button would send the figure to another host
    showSendToCloud: false,
    typesetMath: false,
    scrollZoom: false,
    doubleClick: "reset",
    showAxisDragHandles: false,
  };
  const touch = matchMedia("(pointer: coarse), (max-width: 800px)");
  let plots = new Map(); // by name: its element, its latest figure, and what is on the screen

  function put(target, path, value) {
    const keys = path.split(".");
    keys.slice(0, -1).reduce((node, key) => node[key], target)[keys.at(-1)] = value;
  }

  const frameOf = (layout) =>
    Object.fromEntries(Object.entries(layout).filter(([key]) => /^[xy]axis|^uirevision/.test(key)));

  function compose(plot) {
    const { data, layout, film, fit } = plot.figure;
    const holding = gcdash.dragging && gcdash.dragging !== "slider-t_max";
    if (!holding || !plot.frame) plot.frame = frameOf(layout);
    const figure = gcdash.dress({
      data: [...data, ...(plot.overlay ?? [])],
      layout: { ...layout, ...plot.frame },
    });
    Object.assign(figure.layout, { width: plot.width, height: plot.height });
    if (touch.matches) figure.layout.dragmode = false; // so that a finger on a plot still scrolls the page
    plot.moment = gcdash.film.momentOf(film);
    for (const [path, values] of Object.entries(film?.paths ?? {})) put(figure, path, values[plot.moment]);
    if (fit) {
      put(figure, fit.path, fit.times_side / Math.sqrt((plot.width - figure.layout.margin.r) * plot.height));
    }
    return { ...figure, label: film?.labels?.[plot.moment] };
  }

  // Moving the traces alone takes half the time of a whole redraw. plotly cannot do it for heat maps.
  const outline = ({ data, layout }) => JSON.stringify([layout, data.map(({ type, name, showlegend }) => [type, showlegend !== false && name])]);
  const canSlide = (plot, figure) =>
    plot.outline === outline(figure) && figure.data.every(({ type }) => type !== "heatmap");

  function postpone(name, ms) {
    const plot = plots.get(name);
    clearTimeout(plot.timer);
    plot.timer = setTimeout(draw, ms, name, true);
  }

  function leader() {
    const inSight = [...plots].filter(([name, plot]) => !plot.away && name !== "map").map(([, plot]) => plot);
    return gcdash.film.running() ? inSight.find((plot) => plot.figure?.film?.labels) : inSight[0];
  }

  // While something moves, the plot that leads gets every frame, and the others as many as the machine can spare.
  // A plot that is out of sight waits for a pause.
  function draw(name, late = false) {
    const plot = plots.get(name);
    if (!plot?.figure || !plot.graph.isConnected) return;
    clearTimeout(plot.timer);
    const [moving, began] = [gcdash.dragging || gcdash.film.running(), performance.now()];
    if (!window.Plotly || !plot.width) return postpone(name, 20);
    if (plot.away && (moving || !late)) return postpone(name, 250);
    if (moving && plot !== leader() && began < plot.restUntil) return postpone(name, plot.restUntil - began);
    const figure = compose(plot);
    if (figure.label) gcdash.film.showLabel(figure.label);
    if (moving && canSlide(plot, figure)) {
      [plot.rough, plot.restUntil] = [true, began + (REST * plot.cost) / 2];
      const drawn = () => plot.graph.emit("plotly_afterplot");
      return void window.Plotly.animate(plot.graph, { data: figure.data }, AT_ONCE).then(drawn, () => {});
    }
    if (plot.rough) window.Plotly.animate(plot.graph, [null], AT_ONCE).catch(() => {}); // drops a waiting frame
    const first = !plot.outline;
    [plot.outline, plot.rough] = [outline(figure), false];
    window.Plotly.react(plot.graph, figure.data, figure.layout, CONFIG);
    plot.cost = Math.min(plot.cost ?? Infinity, performance.now() - began);
    plot.restUntil = began + REST * plot.cost;
    if (first && name === "map") {
      plot.graph.on("plotly_click", ({ points: [{ x, y }] }) =>
        gcdash.setProps("map-click", { data: { x, y } }),
      );
    }
  }

  gcdash.finishDrawing = () =>
    gcdash.redraw(
      (plot) => plot.rough || JSON.stringify(plot.frame) !== JSON.stringify(frameOf(plot.figure.layout)),
    );

  gcdash.showFigures = (figures, overlays, interim) => {
    for (const name of Object.keys({ ...figures, ...overlays })) {
      const plot = plots.get(name);
      if (!plot) continue;
      [plot.figure, plot.overlay] = [figures[name] ?? plot.figure, overlays[name] ?? plot.overlay];
      if (interim) postpone(name, plot.restUntil - performance.now());
      else if (name in figures || gcdash.dragging) draw(name);
      else postpone(name, 250); // a new figure to go under this overlay is likely on its way
    }
  };

  gcdash.redraw = (needed = () => true) =>
    plots.forEach((plot, name) => plot.figure && needed(plot) && draw(name));

  gcdash.snapshot = (name, size) => plots.get(name).outline && compose({ ...plots.get(name), ...size });

  const plotOf = ({ target }) => (target.isConnected && plots.get(target.dataset.plot)) || {};
  const sight = new IntersectionObserver((entries) => {
    for (const entry of entries) plotOf(entry).away = !entry.isIntersecting;
  });
  const sizes = new ResizeObserver((entries) => {
    for (const entry of entries) {
      Object.assign(plotOf(entry), { width: entry.contentRect.width, height: entry.contentRect.height });
      draw(entry.target.dataset.plot);
    }
  });

  document.addEventListener("gcdash-opened", () => {
    for (const { graph } of plots.values()) window.Plotly?.purge(graph);
    const frames = gcdash.all("[data-plot]");
    plots = new Map(frames.map((frame) => [frame.dataset.plot, { graph: frame.firstChild }]));
    for (const observer of [sight, sizes]) {
      observer.disconnect();
      for (const frame of frames) observer.observe(frame);
    }
  });
  document.addEventListener("gcdash-released", gcdash.finishDrawing);
  touch.addEventListener("change", () => gcdash.redraw());
})();
