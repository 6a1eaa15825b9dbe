// The time scrubber and its play button. A figure's `film` lists, for some paths into it, a value for each moment.
(() => {
  const PLAY_SECONDS = 7;
  const LAST = 1000; // the scrubber's right end
  let position = LAST;
  let player = null;

  gcdash.film = {
    running: () => Boolean(player) || gcdash.dragging === "slider-time",
    momentOf: (film) => film && Math.round((position / LAST) * (Object.values(film.paths)[0].length - 1)),

    showLabel(label) {
      gcdash.byId("time-label").textContent = label;
      document.querySelector("#slider-time [role=slider]")?.setAttribute("aria-valuetext", label);
    },

    moveTo(value) {
      position = value;
      gcdash.redraw((plot) => gcdash.film.momentOf(plot.figure.film) !== plot.moment);
    },
  };

  function setPlayer(timer) {
    clearInterval(player);
    player = timer;
    gcdash.finishDrawing();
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

  document.addEventListener("gcdash-opened", () => {
    position = LAST;
    setPlayer(null);
  });
  document.addEventListener(
    "pointerdown",
    ({ target }) => target.closest("#slider-time") && setPlayer(null),
    true,
  );
})();
