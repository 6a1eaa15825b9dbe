// Pictures that follow the link: the browser's half of gcdash/web/parts/live.py.
// Each channel has one request in flight at most. When the reply comes, the newest link goes out.
(() => {
  const SETTLED = 700; // ms without a reply, after which screen readers hear the verdict
  let channels = new Map();
  let applied = new Map(); // by element id and property: the value last set, as JSON
  let held = null;
  let announceTimer = null;

  const isBusy = (channel) => Boolean(channel?.waiting || channel?.wanted);

  // data-after: until that channel has finished. data-yields: until it has shown something, except in a drag.
  function mustWait({ part: { dataset } }) {
    return isBusy(channels.get(dataset.after)) || (channels.get(dataset.yields)?.blank && !gcdash.dragging);
  }

  function send() {
    if (!gcdash.page) return;
    for (const [name, channel] of channels) {
      if (channel.waiting || !channel.wanted || channel.part.closest("[hidden]")) continue;
      if (!mustWait(channel)) ask(name, channel);
    }
    for (const channel of channels.values()) channel.part.dataset.busy = isBusy(channel);
  }

  gcdash.refresh = () => {
    for (const channel of channels.values()) channel.wanted = channel.blank = true;
    send();
  };

  async function ask(name, channel) {
    [channel.waiting, channel.wanted] = [true, false];
    const body = () =>
      JSON.stringify({
        link: gcdash.link.href(),
        drawn: channel.drawn,
        held: "held" in channel.part.dataset ? held : null,
      });
    const current = () => gcdash.page && channels.get(name) === channel;
    const answer = await gcdash.post(`${gcdash.facts.prefix}_live/${name}`, () => current() && body());
    if (!current()) return;
    const reply = answer.ok ? JSON.parse(answer.text) : { problem: answer.problem };
    reply.interim = reply.done < 1 && !channel.blank; // neither the first picture nor the last
    channel.waiting = channel.blank = false;
    channel.drawn = reply.drawn;
    channel.wanted ||= reply.done < 1;
    send(); // first, so that the server works while the browser draws
    show(name, channel, reply);
  }

  function show(
    name,
    channel,
    { problem = "", done = 1, interim, children, props, figures, overlays, announce: words },
  ) {
    channel.part.classList.toggle("stale", Boolean(problem));
    fill(`problem-${name}`, problem);
    gcdash.byId(`progress-${name}`)?.setAttribute("value", done);
    if (problem) return;
    for (const [id, content] of Object.entries(children)) fill(id, content);
    for (const [id, values] of Object.entries(props)) apply(id, values);
    gcdash.showFigures(figures, overlays, interim);
    if (words) announce(words);
  }

  // Plain text goes straight into its element, since each change through Dash costs milliseconds.
  function fill(id, content) {
    const element = gcdash.byId(id);
    if (typeof content !== "string") apply(id, { children: content });
    else if (element && element.textContent !== content) element.textContent = content;
  }

  function apply(id, props) {
    const [key, json] = [`${id} ${Object.keys(props)}`, JSON.stringify(props)];
    if (applied.get(key) !== json) gcdash.setProps(id, props);
    applied.set(key, json);
  }

  function announce(words) {
    clearTimeout(announceTimer);
    announceTimer = setTimeout(
      () => (gcdash.dragging ? announce(words) : fill("announcement", words)),
      SETTLED,
    );
  }

  gcdash.hold = (data) => {
    held = data ?? null;
    gcdash.refresh();
  };
  gcdash.actions.dropHeld = () => gcdash.setProps("held", { data: null });

  document.addEventListener("gcdash-opened", () => {
    channels = new Map(gcdash.all("[data-channel]").map((part) => [part.dataset.channel, { part }]));
    applied = new Map();
  });
})();
