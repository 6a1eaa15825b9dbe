// The gate. Dash drops a reply as soon as a newer request exists, so each channel's callback is called once at a
// time, and then with the newest link. While a slider moves, it is asked for frames instead: gcdash.motion.
(() => {
  const { all, set } = gcdash;
  const RATE = 40; // frames a second; a faster thumb skips positions
  const AHEAD = 0.6; // seconds of the thumb's way that are asked for in advance
  const PACE = 500; // ms between the unfinished pictures of long work
  let channels = new Map(); // by name

  const isBusy = (channel) => Boolean(channel?.asked || channel?.wanted);
  const moves = ({ part }) => gcdash.motion && (gcdash.motion.key === "day" ? "film" : "frames") in part.dataset;

  // data-after: wait until that channel has finished. data-yields: until it has shown something.
  function send() {
    for (const [name, channel] of gcdash.page ? channels : []) {
      const { after, yields } = channel.part.dataset;
      const waits = isBusy(channels.get(after)) || channels.get(yields)?.blank || channel.part.closest("[hidden]");
      if (channel.wanted && !channel.asked && !waits && (!gcdash.motion || (gcdash.motion.still && !moves(channel)))) {
        const hurried = performance.now() < channel.drawnAt + PACE;
        [channel.asked, channel.wanted] = [true, false];
        set(`ask-${name}`, { data: { link: gcdash.link.href(), drawn: channel.drawn, hurried } });
      }
      if (channel.part.dataset.busy !== String(isBusy(channel))) channel.part.dataset.busy = isBusy(channel);
    }
  }

  gcdash.refresh = () => {
    for (const channel of channels.values()) channel.wanted = channel.blank = true;
    send();
  };
  gcdash.heldChanged = () => {
    for (const channel of channels.values()) channel.base = null;
    gcdash.refresh();
  };

  gcdash.answered = ({ channel: name, done, drawn }) => {
    const channel = channels.get(name);
    if (!channel || !gcdash.page) return;
    if (drawn !== channel.drawn) [channel.drawn, channel.drawnAt] = [drawn, performance.now()];
    channel.asked = channel.blank = false;
    if (channel.frame) gcdash.writeTexts(channel.frame, !channel.wanted);
    if (channel.frame && !channel.wanted) channel.frame = null;
    channel.wanted ||= done < 1;
    if (!gcdash.motion) gcdash.showValues();
    send();
  };

  gcdash.framesArrived = ({ channel: name, frames }) => {
    const channel = channels.get(name);
    for (const [value, frame] of Object.entries(frames)) channel?.fetching?.set(value, { ...frame, value });
    if (channel) channel.fetching = null;
  };

  // The marks that lie on a plot, from every channel whose own figure has not yet come.
  gcdash.marksOn = (plot) => {
    const marks = [...channels.values()].map(({ frame }) => frame?.plots[plot]).filter(Boolean);
    return marks.length ? Object.assign({}, ...marks) : null;
  };

  // The values along the thumb's way at which a frame is lacking, once there is a lack close by.
  function lacking({ stops, index, speed }, known) {
    const stride = Math.max(1, Math.floor(Math.abs(speed) / RATE)) * Math.sign(speed);
    const covered = (at) => (stride ? stops.slice(...[at + (stride > 0), at + (stride > 0) - stride].sort((a, b) => a - b).map((end) => Math.max(0, end))) : [stops[at]]).some((value) => known.has(value));
    const way = Array.from({ length: stride ? Math.min(32, Math.ceil((AHEAD * speed) / stride) + 3) : 1 }, (_, step) => index + step * stride);
    const missing = way.filter((at) => at in stops && !covered(at));
    return way.indexOf(missing[0]) < way.length / 2 ? [...new Set(missing.map((at) => stops[at]))] : [];
  }

  // Called for each screen refresh of a motion. Returns how many positions the nearest frame is from the thumb.
  gcdash.showMotion = () => {
    const { key, stops, index } = gcdash.motion;
    const [base, plots] = [`${key}?${gcdash.link.without(key)}`, new Set()];
    let lag = 0;
    for (const [name, channel] of [...channels].filter(([, each]) => moves(each))) {
      if (channel.base !== base) [channel.base, channel.known] = [base, new Map()];
      const values = channel.fetching ? [] : lacking(gcdash.motion, channel.known);
      if (values.length) {
        channel.fetching = channel.known;
        set(`ask-frames-${name}`, { data: { link: gcdash.link.href(), key, values } });
      }
      const near = (away) => channel.known.get(stops[index - away]) ?? channel.known.get(stops[index + away]);
      const away = stops.findIndex((_, distance) => near(distance));
      lag = Math.max(lag, away < 0 ? Infinity : away);
      if (away < 0 || near(away) === channel.frame) continue;
      [channel.frame, channel.drawn] = [near(away), null];
      gcdash.writeTexts(channel.frame);
      if (!plots.size && gcdash.byId(`input-${key}`)) gcdash.byId(`input-${key}`).value = gcdash.typeset(channel.frame.value);
      for (const plot of Object.keys(channel.frame.plots)) plots.add(plot);
    }
    plots.forEach((plot) => gcdash.paint(plot));
    send();
    return lag;
  };

  document.addEventListener("gcdash-opened", () => {
    channels = new Map(all("[data-channel]").map((part) => [part.dataset.channel, { part }]));
  });
})();
