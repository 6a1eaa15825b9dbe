// The gate. Dash drops a reply as soon as a newer request exists, so each channel's callback is called once at a
// time, and then with the newest link. While a slider moves, it is asked for frames instead: gcdash.motion.
(() => {
  const { all, set } = gcdash;
  const RATE = 38; // frames a second; a faster thumb skips positions
  const AHEAD = 0.4; // seconds of the thumb's way that are asked for in advance
  const GOLDEN = 0.618034;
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
    for (const channel of channels.values()) Object.assign(channel, { wanted: !channel.filled, blank: !channel.filled, filled: false });
    send();
  };
  gcdash.heldChanged = () => {
    for (const channel of channels.values()) channel.base = null;
    gcdash.refresh();
  };

  gcdash.answered = (answer) => {
    const { channel: name, done, drawn } = answer ?? {}; // there is none if its page was left meanwhile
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

  // A server that sends fewer frames than were asked for is slow or busy, and is asked for fewer.
  function receive(channel, answer) {
    const { known, count, at, before } = channel.fetching;
    if (answer === before) return;
    const { frames } = answer;
    for (const [value, frame] of Object.entries(frames)) known.set(value, { ...frame, value });
    const share = Object.keys(frames).length / count;
    channel.rate = Math.max(6, Math.min(RATE, channel.rate * (share < 1 ? Math.max(0.5, share) : 1.5)));
    [channel.fetching, channel.delay] = [null, performance.now() - at < 1000 ? Math.min(0.3, (performance.now() - at) / 1000) : 0];
  }

  // The marks that lie on a plot, from every channel whose own figure has not yet come.
  gcdash.marksOn = (plot) => {
    const marks = [...channels.values()].map(({ frame }) => frame?.plots[plot]).filter(Boolean);
    return marks.length ? Object.assign({}, ...marks) : null;
  };

  // The values that lack a frame on the thumb's way, once a gap is near. The way starts where the thumb will be
  // when they come. A fast thumb, or a slow screen, takes only a share of the positions. The golden ratio picks
  // them evenly, and picks the same ones for any speed, direction or student, so their frames are reused.
  function lacking({ stops, index, speed, refresh }, { known, rate, delay }) {
    const share = Math.min(rate, 900 / refresh) / Math.abs(speed);
    const start = Math.max(0, Math.min(stops.length - 1, index + Math.trunc(delay * speed)));
    const way = Array.from({ length: speed ? 4 + AHEAD * Math.abs(speed) : 1 }, (_, steps) => start + Math.sign(speed) * steps);
    const lacks = (most) => (at) => at in stops && (at * GOLDEN) % 1 < most && !known.has(stops[at]);
    if (!way.slice(0, 1 + way.length / 4).some(lacks(0.65 * share))) return [];
    return way.filter(lacks(share)).slice(0, 32).map((at) => stops[at]);
  }

  // Called for each screen refresh of a motion. Returns how far from the thumb the nearest frame is, while more are due.
  gcdash.showMotion = () => {
    const { key, stops, index } = gcdash.motion;
    const [base, fresh] = [`${key}?${gcdash.link.without(key)}`, []];
    let lag = 0;
    for (const [name, channel] of [...channels].filter(([, each]) => moves(each))) {
      if (channel.base !== base) [channel.base, channel.known] = [base, new Map()];
      const answer = gcdash.props(`frames-${name}`).data;
      if (channel.fetching) receive(channel, answer);
      const values = channel.fetching ? [] : lacking(gcdash.motion, channel);
      if (values.length) {
        channel.fetching = { known: channel.known, count: values.length, at: performance.now(), before: answer };
        set(`ask-frames-${name}`, { data: { link: gcdash.link.href(), key, values } });
      }
      const near = (away) => channel.known.get(stops[index - away]) ?? channel.known.get(stops[index + away]);
      const away = stops.findIndex((_, distance) => near(distance));
      if (channel.fetching) lag = Math.max(lag, away < 0 ? Infinity : away);
      if (away < 0 || near(away) === channel.frame) continue;
      [channel.frame, channel.drawn] = [near(away), null];
      fresh.push(channel.frame);
    }
    // Words come last: drawing a label makes the browser lay out whatever has changed before it.
    new Set(fresh.flatMap(({ plots }) => Object.keys(plots))).forEach((plot) => gcdash.paint(plot));
    fresh.forEach((frame) => gcdash.writeTexts(frame));
    if (fresh.length && gcdash.byId(`input-${key}`)) gcdash.byId(`input-${key}`).value = gcdash.typeset(fresh[0].value);
    send();
    return lag;
  };

  document.addEventListener("gcdash-opened", () => {
    const channelOf = (part, name) => [name, { part, rate: RATE, delay: 0, filled: Boolean(gcdash.props(`answer-${name}`).data) }];
    channels = new Map(all("[data-channel]").map((part) => channelOf(part, part.dataset.channel)));
  });
})();
