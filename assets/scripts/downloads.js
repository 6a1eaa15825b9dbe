// Each plot's menu. A picture leaves the page behind, so it gets a title that says what it shows.
(() => {
  const SIZE = { width: 800, height: 500 };
  const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

  function setting(field) {
    const parts = [...field.querySelector(".symbol").childNodes];
    const symbol = parts.map(({ tagName, textContent }) =>
      tagName ? `<sub>${textContent}</sub>` : textContent,
    );
    return `${symbol.join("")} = ${plain(field.querySelector("input").value)}`;
  }

  function download(name, format) {
    const figure = gcdash.snapshot(name, SIZE);
    if (!figure) return gcdash.tell("This plot has nothing to save yet.", 4);
    const heading = document.querySelector(`.plot-${name} h2`).textContent;
    const text = figure.label ? `${heading}: ${figure.label.toLowerCase()}` : heading;
    const facts = [
      ...gcdash.all(".dock .field, .field-t_max").map(setting),
      plain(gcdash.byId("spectrum-badge").textContent),
    ];
    figure.layout.title = { text, subtitle: { text: facts.filter(Boolean).join(",  ") }, x: 0.02, y: 0.95 };
    figure.layout.margin.t += 70 * gcdash.look.zoom;
    window.Plotly.downloadImage(figure, {
      format,
      filename: `gcdash-${name}`,
      ...SIZE,
      scale: format === "png" ? 3 : 1,
    });
  }

  gcdash.actions.downloadSvg = (name) => download(name, "svg");
  gcdash.actions.downloadPng = (name) => download(name, "png");
  gcdash.actions.downloadNumbers = (plot) =>
    gcdash.setProps("numbers-wanted", { data: { page: gcdash.page.page, plot } });
})();
