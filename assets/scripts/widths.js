// Safari 15 and its like skip `@container main (max-width: …)`, and would squeeze a laptop's layout into a phone.
// For them, the style sheet is read again, with those rules switched on or off by the width of `main`.
(() => {
  if (CSS.supports("container-type: inline-size")) return;
  const [link, style] = [document.querySelector("link[rel=stylesheet]"), Object.assign(document.createElement("style"), { id: "styles" })];
  const reading = fetch(link.href).then((reply) => reply.text());
  const observer = new ResizeObserver(async ([{ contentRect }]) => {
    const rems = contentRect.width / parseFloat(getComputedStyle(document.documentElement).fontSize);
    const decide = (_rule, most) => (rems <= most ? "@media all" : "@media not all");
    await new Promise(requestAnimationFrame); // an observer must not resize what it observes
    const decided = (await reading).replace(/@container main \(max-width: ([\d.]+)rem\)/g, decide);
    if (decided !== style.textContent) link.replaceWith(Object.assign(style, { textContent: decided }));
  });
  document.addEventListener("gcdash-opened", () => {
    observer.disconnect();
    observer.observe(document.querySelector("main"));
  });
})();
