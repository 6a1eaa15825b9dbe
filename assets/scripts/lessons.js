// The student's predictions and finished lessons, which never leave this browser.
(() => {
  const progress = gcdash.stored("lessons") ?? {};
  const current = () => gcdash.link.get("lesson");

  function record(facts) {
    progress[current()] = { ...progress[current()], ...facts };
    gcdash.stored("lessons", { ...gcdash.stored("lessons"), [current()]: progress[current()] });
  }

  function showPrediction() {
    const [panel, prediction] = [gcdash.byId("lesson"), progress[current()]?.prediction];
    for (const button of gcdash.all("#lesson-prediction button"))
      button.setAttribute("aria-pressed", button.dataset.argument === prediction);
    if (panel && prediction)
      panel.dataset.predicted = prediction === panel.dataset.answer ? "right" : "wrong";
  }

  gcdash.actions.predict = (prediction) => {
    record({ prediction });
    showPrediction();
    const [panel, next] = [gcdash.byId("lesson"), gcdash.byId("lesson-prediction").nextElementSibling];
    const { bottom, top } = panel.getBoundingClientRect();
    if (next.getBoundingClientRect().top > bottom - 60)
      panel.scrollTop += next.getBoundingClientRect().top - top;
  };

  // A result speaks of the scenario that was checked.
  document.addEventListener("gcdash-changed", () => gcdash.byId("lesson-result")?.classList.add("outdated"));

  gcdash.passed = (done) => {
    gcdash.byId("lesson-result")?.classList.remove("outdated");
    if (done) record({ done });
    requestAnimationFrame(() => gcdash.byId("lesson-result")?.scrollIntoView({ block: "nearest" }));
  };

  gcdash.actions.leaveLesson = () => gcdash.actions.go(`?${gcdash.link.without("lesson")}`);

  document.addEventListener("gcdash-opened", () => {
    for (const card of gcdash.all("[data-lesson]"))
      card.dataset.done = Boolean(progress[card.dataset.lesson]?.done);
    showPrediction();
  });
})();
