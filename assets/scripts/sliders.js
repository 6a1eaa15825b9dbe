// Follows a slider from its press to its rest, by pointer, by key or by Play. Meanwhile the gate shows frames.
(() => {
  const { byId, props, set } = gcdash;
  const STILL = 120; // ms without a move, after which the thumb counts as paused
  let resting = null;

  const stopsOf = (holder) => holder.dataset.stops.split(" ");
  const secondsOf = (holder) => holder.dataset.seconds ?? 1;
  const sliderOf = (holder) => holder.id.replace("stops", "slider");
  const indexOf = ({ min, step }, position) => Math.round((position - min) / step);

  function describe(holder, text) {
    const words = `${gcdash.typeset(text)} ${holder.dataset.unit}`;
    gcdash.once(() => holder.querySelector("[role=slider]"), (thumb) => thumb.setAttribute("aria-valuetext", words));
  }

  gcdash.placeSlider = (holder, text) => {
    const [stops, slider] = [stopsOf(holder), props(sliderOf(holder))];
    const gaps = stops.map((stop) => (stop === text ? -1 : Math.abs(stop - text) || (+stop === +text ? 0 : Infinity)));
    const index = gaps.lastIndexOf(Math.min(...gaps));
    const value = Number((slider.min + index * slider.step).toFixed(10));
    if (holder !== gcdash.motion?.holder && index !== indexOf(slider, slider.value)) set(sliderOf(holder), { value });
    describe(holder, text);
  };

  function begin(holder, firstMove) {
    clearTimeout(resting);
    if (gcdash.motion?.holder === holder) return setPlaying(false);
    rest();
    const slider = props(sliderOf(holder));
    const index = indexOf(slider, slider.drag_value);
    const motion = { holder, key: holder.dataset.key, stops: stopsOf(holder), index, speed: 0, refresh: 16, firstMove };
    const step = (now) => {
      if (gcdash.motion !== motion) return;
      [motion.refresh, motion.now] = [0.8 * motion.refresh + 0.2 * (now - (motion.now ?? now - 16)), now]; // ms between screens
      if (motion.playing) play(now);
      look();
      if (motion.moved || motion.playing) motion.lag = gcdash.showMotion();
      requestAnimationFrame(step);
    };
    gcdash.motion = motion;
    requestAnimationFrame(step);
  }

  // In positions a second, over the last few moves. A click on the track is a leap, and a turn keeps its pace.
  function speedAfter(motion, step, now) {
    const { index, speed, moved, trail, firstMove } = motion;
    motion.trail = [...(step * speed > 0 ? trail.slice(-7) : []), { index: index + step, at: now }];
    if (step * speed > 0) return (1000 * (index + step - trail[0].index)) / (now - trail[0].at);
    return -speed || (!moved && Math.abs(step) > 8 ? 0 : (1000 * step) / firstMove);
  }

  // The thumb is read here rather than by a callback, whose bookkeeping for each move costs more than a frame.
  function look() {
    const [{ motion }, now] = [gcdash, performance.now()];
    const slider = props(sliderOf(motion.holder));
    const index = motion.playing?.index ?? indexOf(slider, slider.drag_value);
    if (index !== motion.index) {
      if (!motion.playing) motion.speed = speedAfter(motion, index - motion.index, now);
      Object.assign(motion, { index, at: now, moved: true, still: false });
      document.documentElement.dataset.moving = motion.key;
      gcdash.link.put(motion.key, motion.stops[index]);
      describe(motion.holder, motion.stops[index]);
      gcdash.refresh();
    } else if (now - motion.at > STILL) Object.assign(motion, { still: true, speed: 0 });
    if (motion.playing) motion.speed = motion.stops.length / secondsOf(motion.holder);
  }

  // After a key, the real figures wait a moment for the next one.
  function release({ type }) {
    if (!gcdash.motion || gcdash.motion.playing) return;
    look();
    gcdash.link.write();
    clearTimeout(resting);
    resting = setTimeout(rest, type === "keyup" ? 200 : 0);
  }

  function rest() {
    if (!gcdash.motion) return;
    if (gcdash.page) look();
    const { key, moved } = gcdash.motion;
    setPlaying(false);
    gcdash.motion = null;
    delete document.documentElement.dataset.moving;
    if (moved) gcdash.actions.set({ [key]: gcdash.link.get(key) });
  }

  function setPlaying(playing) {
    gcdash.motion.speed = 0;
    gcdash.motion.playing = playing && { place: gcdash.motion.index, at: performance.now() };
    byId("play")?.setAttribute("aria-label", playing ? "Pause" : "Play");
  }

  // Play waits for frames that are late. For those who ask for less motion, it shows a few still pictures.
  function play(now) {
    const { playing, stops, lag, index, holder } = gcdash.motion;
    const last = stops.length - 1;
    if (lag < 4) playing.place += (Math.max(0, now - playing.at) * last) / secondsOf(holder) / 1000;
    playing.at = now;
    const stride = matchMedia("(prefers-reduced-motion: reduce)").matches ? last / 6 : 1;
    const value = Math.min(last, stride * Math.floor(playing.place / stride));
    playing.index = value;
    if (Math.abs(value - props(sliderOf(holder)).value) > 2) set(sliderOf(holder), { value }); // the thumb costs more than a frame
    if (index === last && value === last) resting = setTimeout(rest);
  }

  gcdash.actions.play = () => {
    if (gcdash.motion?.playing) return rest();
    begin(byId("stops-time"), STILL);
    setPlaying(true);
    if (gcdash.motion.index === gcdash.motion.stops.length - 1) gcdash.motion.playing.place = 0;
  };

  function press({ target, key }) {
    const holder = gcdash.page && target.closest("[data-stops]");
    if (holder && key !== "Tab") begin(holder, key ? STILL : 20);
    else if (!(gcdash.motion?.playing && (key || target.closest("#play")))) rest();
  }

  for (const type of ["pointerdown", "keydown"]) document.addEventListener(type, press, true);
  for (const type of ["pointerup", "pointercancel", "keyup", "blur"]) addEventListener(type, release);
  document.addEventListener("gcdash-closed", rest);
})();
