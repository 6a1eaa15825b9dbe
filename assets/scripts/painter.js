// The painter. It draws a frame over a plot's still axes, as plotly would draw it, until plotly has.
// It knows lines, markers, text, bars and heat maps, and takes their style from the figure.
(() => {
  const DASHES = { dot: [1, 1], dash: [3, 3], longdash: [5, 5], dashdot: [3, 1, 1, 1], longdashdot: [5, 2, 1, 2] };
  const ring = (corners, radius, turn = 0) =>
    Array.from({ length: corners }, (_, n) => [Math.sin, Math.cos].map((of) => -radius(n) * of(turn + (2 * Math.PI * n) / corners)));
  const SYMBOLS = {
    diamond: ring(4, () => 1.3),
    square: ring(4, () => Math.SQRT2, Math.PI / 4),
    star: ring(10, (n) => (n % 2 ? 0.535 : 1.4)),
    "triangle-up": [[-1.155, 0.5], [1.155, 0.5], [0, -1]],
    x: [0, 1, 1, 2, 2, 1, 1, 0, 2, -1, 1, -2, 0, -1, -1, -2, -2, -1, -1, 0, -2, 1, -1, 2].flatMap((at, n, all) => (n % 2 ? [] : [[0.566 * at, 0.566 * all[n + 1]]])),
  };
  const FAR = 5000; // pixels; a dashed line costs its whole length, also outside the frame
  const palettes = {};
  const scratch = (width, height) => Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");

  // A value's colour on a scale, as a "pixel" or in "css". The browser draws each scale once, as a gradient.
  function colouring(scale, low, high, form) {
    if (!palettes[scale]) {
      const pen = scratch(256, 1);
      pen.fillStyle = pen.createLinearGradient(0, 0, 256, 0);
      for (const stop of scale) pen.fillStyle.addColorStop(...stop);
      pen.fillRect(0, 0, 256, 1);
      const { data } = pen.getImageData(0, 0, 256, 1);
      const pixel = [...new Uint32Array(data.buffer)];
      palettes[scale] = { pixel, css: pixel.map((_, n) => `rgba(${data.subarray(4 * n, 4 * n + 3)},${data[4 * n + 3] / 255})`) };
    }
    const palette = palettes[scale][form];
    return (value) => palette[Math.max(0, Math.min(255, Math.round((255 * (value - low)) / (high - low))))];
  }

  function merged(trace, marks) {
    if (marks?.bdata !== undefined) {
      const letters = atob(marks.bdata);
      const { buffer } = new Uint8Array(letters.length).map((_, n) => letters.charCodeAt(n));
      const array = new { f4: Float32Array, i2: Int16Array, u1: Uint8Array }[marks.dtype](buffer);
      return "step" in marks ? new Float32Array(array).map((level) => (level ? marks.low + (level - 1) * marks.step : NaN)) : array;
    }
    if (marks?.constructor !== Object) return marks;
    return { ...trace, ...Object.fromEntries(Object.keys(marks).map((key) => [key, merged(trace?.[key], marks[key])])) };
  }

  const each = (value, n) => (typeof value === "object" ? value?.[n] : value);

  function finish(pen, fill, { color, width, dash } = {}) {
    if (fill) Object.assign(pen, { fillStyle: fill }).fill();
    if (width) pen.setLineDash(DASHES[dash]?.map((length) => length * Math.max(3, width)) ?? []);
    if (width) Object.assign(pen, { strokeStyle: color, lineWidth: width }).stroke();
    pen.beginPath();
  }

  const PAINTERS = {
    heatmap(pen, { x, y, z, colorscale, zmin, zmax }, across, up) {
      const [small, colour] = [scratch(x.length, y.length), colouring(colorscale, zmin, zmax, "pixel")];
      const image = small.createImageData(x.length, y.length);
      const pixels = new Uint32Array(image.data.buffer);
      (z.flat?.() ?? z).forEach((value, n) => (pixels[n] = value === null ? 0 : colour(value)));
      small.putImageData(image, 0, 0);
      const [width, height] = [across(x[1]) - across(x[0]), up(y[1]) - up(y[0])]; // of a cell; all are alike
      pen.transform(width, 0, 0, height, across(x[0]), up(y[0]));
      pen.imageSmoothingEnabled = false;
      pen.drawImage(small.canvas, -0.5, -0.5);
    },
    bar(pen, { x, y, width, marker }, across, up, floor) {
      x.forEach((at, n) => {
        const [left, right, top] = [across(at - width / 2), across(at + width / 2), up(y[n])];
        if (top < floor) pen.rect(left, top, right - left, floor - top);
      });
      finish(pen, marker.color, marker.line);
    },
    scatter(pen, { x, y, mode, line, marker = {}, text, textposition, textfont, cliponaxis }, across, up, _floor, within, font) {
      const points = Array.from(x, (at, n) => [across(at), Math.max(-FAR, Math.min(FAR, up(y[n])))]);
      const gap = (n) => !Number.isFinite(points[n]?.[0] + points[n]?.[1]);
      if (mode.includes("lines")) points.forEach((point, n) => gap(n) || pen[gap(n - 1) ? "moveTo" : "lineTo"](...point));
      finish(pen, null, line);
      if (cliponaxis === false) pen.restore();
      const colour = marker.colorscale ? colouring(marker.colorscale, marker.cmin, marker.cmax, "css") : (given) => given;
      pen.globalAlpha = marker.opacity ?? 1;
      points.forEach(([px, py], n) => {
        if (gap(n) || (cliponaxis === false && !within(px, py))) return;
        const radius = mode.includes("markers") ? each(marker.size, n) / 2 / (marker.sizeref ?? 1) : 0;
        const [corners, fill] = [SYMBOLS[marker.symbol], colour(each(marker.color, n))];
        if (radius && corners) [...corners, corners[0]].forEach(([dx, dy]) => pen.lineTo(px + radius * dx, py + radius * dy));
        else if (radius) pen.arc(px, py, radius, 0, 2 * Math.PI);
        if (radius) marker.symbol?.endsWith("open") ? finish(pen, null, { ...marker.line, color: fill }) : finish(pen, fill, marker.line);
        if (!mode.includes("text") || !text[n]) return;
        const [lines, { family, size, color }] = [text[n].split("<br>"), { ...font, ...textfont }];
        const [down, right] = textposition.split(" ").map((side) => ({ top: -1, left: -1, bottom: 1, right: 1 })[side] ?? 0);
        const [away, height] = [radius && radius / 0.8 + 1, size * (1.3 * lines.length - 0.3)];
        Object.assign(pen, { font: `${size}px ${family}`, fillStyle: color, textAlign: ["right", "center", "left"][right + 1] });
        const top = py + 0.75 * size + down * away + ((down - 1) * height) / 2;
        lines.forEach((words, row) => pen.fillText(words, px + right * away, top + 1.3 * size * row));
      });
    },
  };

  // Paints the marks that lie on a plot. Where there are none, plotly's own drawing shows again.
  gcdash.paint = (name) => {
    const [frame, marks] = [gcdash.byId(`plot-${name}`), gcdash.marksOn(name)];
    const [graph, canvas] = [".js-plotly-plot", ":scope > canvas"].map((part) => frame?.querySelector(part));
    if (!graph?._fullLayout || !frame.figure) return;
    if (!graph.painted) graph.on("plotly_afterplot", (graph.painted = () => gcdash.paint(name)));
    frame.classList.toggle("painted", Boolean(marks));
    if (!marks) return;
    const { width, height, font, ...axes } = graph._fullLayout;
    const [pen, sharp] = [canvas.getContext("2d"), devicePixelRatio];
    const size = { width: Math.round(width * sharp), height: Math.round(height * sharp) };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size).style.width = `${width}px`;
    pen.setTransform(sharp, 0, 0, sharp, 0, 0);
    pen.clearRect(0, 0, width, height);
    for (const trace of frame.figure.data.filter(({ uid }) => uid)) {
      const [xaxis, yaxis] = ["x", "y"].map((side) => axes[`${side}axis${(trace[`${side}axis`] ?? side).slice(1)}`]);
      const [across, up] = [xaxis, yaxis].map((axis) => (value) => (value === null ? NaN : axis._offset + axis.c2p(value)));
      const inside = (axis, at) => Math.abs(at - axis._offset - axis._length / 2) <= axis._length / 2 + 1;
      pen.save();
      pen.rect(xaxis._offset, yaxis._offset, xaxis._length, yaxis._length);
      pen.clip();
      pen.beginPath();
      const drawn = gcdash.dress(merged(trace, marks[trace.uid.slice("live-".length)] ?? {}), frame);
      PAINTERS[trace.type](pen, drawn, across, up, yaxis._offset + yaxis._length, (px, py) => inside(xaxis, px) && inside(yaxis, py), font);
      pen.restore();
    }
  };

  // A frame's words go straight into the page. `undo` puts back what Dash holds for the same places.
  gcdash.writeTexts = ({ texts, classes }, undo) => {
    for (const [values, property, prop] of [[texts, "textContent", "children"], [classes, "className", "className"]]) {
      for (const [id, painted] of Object.entries(values)) {
        const element = gcdash.byId(id);
        const value = undo && element ? gcdash.props(id)[prop] : painted;
        if (element && element[property] !== value) element[property] = value;
      }
    }
  };
})();
