// Safari 15 and its like skip `@container main (max-width: …)`, and would squeeze a laptop's layout into a phone.
// For them, each style sheet is read again, with those rules switched on or off by the width of `main`.
(() => {
  if (CSS.supports("container-type: inline-size")) return;
  const read = async (link) => ({ link, text: await (await fetch(link.href)).text(), style: document.createElement("style") });
  const reading = Promise.all(gcdash.all("link[rel=stylesheet]").map(read));
  const observer = new ResizeObserver(async ([{ contentRect }]) => {
    const rems = contentRect.width / parseFloat(getComputedStyle(document.documentElement).fontSize);
    const decide = (_rule, most) => (rems <= most ? "@media all" : "@media not all");
    await new Promise(requestAnimationFrame); // an observer must not resize what it observes
    for (const { link, text, style } of await reading) {
      const decided = text.replace(/@container main \(max-width: ([\d.]+)rem\)/g, decide);
      if (decided === text || decided === style.textContent) continue;
      style.textContent = decided;
      link.replaceWith(style);
    }
  });
  document.addEventListener("gcdash-opened", () => {
    observer.disconnect();
    observer.observe(document.querySelector("main"));
  });
})();
