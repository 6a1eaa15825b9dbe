// Plots on paper, in a saved sheet, and on the whole screen.
(() => {
  const { all, byId, actions } = gcdash;
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  // A browser prints at once, before Dash could redraw. So each plot gets a light still picture that scales.
  function stills() {
    const { look } = gcdash;
    gcdash.look = { zoom: 1 };
    for (const frame of all("[data-plot]").filter(({ figure }) => figure)) {
      const wanted = Number(getComputedStyle(frame).getPropertyValue("--print-height"));
      const [width, height] = wanted ? [440, wanted] : [frame.clientWidth, frame.clientHeight];
      const { data, layout } = gcdash.dress(frame.figure, { clientWidth: width, clientHeight: height });
      const stage = document.body.appendChild(make("div"));
      Plotly.newPlot(stage, data, { ...layout, width, height }, { staticPlot: true }).then(Plotly.purge);
      frame.after(make("div", { className: "still", innerHTML: Plotly.Snapshot.toSVG(stage) }));
      frame.nextSibling.firstChild.setAttribute("viewBox", `0 0 ${width} ${height}`);
      stage.remove();
    }
    gcdash.look = look;
  }

  // Every number that can be set on this page, less the folded ones that are at their defaults; and the link.
  function imprint() {
    if (byId("sheet")) return; // its entries have their own
    const settings = all("[data-box]").flatMap((field) => {
      const [text, part] = [gcdash.link.get(field.dataset.key), (name) => field.querySelector(name).textContent];
      const idle = text === null || (field.closest("details, [hidden]") && text === gcdash.facts.defaults[field.dataset.key]);
      return idle ? [] : `${part(".words")}: ${gcdash.typeset(text)} ${part(".unit")}`.trim();
    });
    const lines = [make("p", { textContent: settings.join(" · ") }), make("a", { href: gcdash.link.href(), textContent: gcdash.link.href() })];
    document.querySelector("header").appendChild(make("div", { className: "still imprint" })).append(...lines);
  }

  const tidy = () => all(".still").forEach((still) => still.remove());
  addEventListener("afterprint", tidy);
  addEventListener("beforeprint", () => gcdash.page && [tidy, stills, imprint].forEach((step) => step()));
  actions.print = () => window.print();

  // One file that needs no server: the sheet as it prints.
  actions.saveSheet = () => {
    stills();
    const sheet = byId("sheet").cloneNode(true);
    tidy();
    for (const part of all("[hidden], .plot-frame, .plot-head, textarea", sheet)) part.remove();
    const { cssRules } = document.querySelector("link[rel=stylesheet], #styles").sheet;
    const style = [...cssRules].map((rule) => rule.cssText.replace("@media print", "@media all")).join("\n");
    const page = `<!DOCTYPE html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>My germinal center lessons</title><style>${style}</style><body class="saved">${sheet.outerHTML}`;
    make("a", { href: URL.createObjectURL(new Blob([page], { type: "text/html" })), download: "gcdash-sheet.html" }).click();
  };

  actions.fill = (_, button) => {
    const filling = button.closest(".card").classList.toggle("filled");
    for (let part = button.closest(".plot"); part.closest(".columns"); part = part.parentElement) part.classList.toggle("filling", filling);
    button.setAttribute("aria-pressed", filling);
    gcdash.showLook();
  };
  addEventListener("keydown", ({ key }) => key === "Escape" && document.querySelector(".plot.filling .enlarge")?.click());
})();
