// What a lesson needs of the browser. The student's own words are kept here, so that they reach no server.
gcdash.keepWords = (words, typed) => {
  const { callback_context: context, no_update: same } = window.dash_clientside;
  const keys = context.inputs_list[1].map(({ id }) => id.words);
  const edited = keys.findIndex((key) => context.triggered.length === 1 && key === context.triggered_id?.words);
  const kept = edited < 0 ? words : { ...words, [keys[edited]]: typed[edited] };
  const texts = keys.map((key) => (typeof kept?.[key] === "string" ? kept[key] : ""));
  return [edited < 0 ? same : kept, texts.map((text) => (edited < 0 ? text : same)), texts];
};

// A result speaks of the scenario that was checked.
document.addEventListener("gcdash-changed", () => gcdash.byId("lesson-result")?.classList.add("outdated"));
gcdash.actions.checked = () => {
  gcdash.byId("lesson-result")?.classList.remove("outdated");
  setTimeout(gcdash.actions.reveal, 50, "lesson-result");
};

// A link to the glossary names its term.
document.addEventListener("gcdash-opened", () => location.hash && setTimeout(gcdash.actions.reveal, 0, location.hash.slice(1)));
