// Pictures that follow the link: the browser's half of gcdash/web/shared/live.py.
// Each channel has one request in flight at most. When the reply comes, the newest link goes out.
(() => {
  const SETTLED = 700; // ms without a reply, after which screen readers hear the verdict
  let channels = new Map();
  let applied = new Map(); // by element id: the properties last set, as JSON
  let held = null;
  let requests = 0;
  let announceTimer = null;

  const isBusy = (channel) => Boolean(channel?.waiting || channel?.wanted);

  function send() {
    if (!gcdash.page) return;
    for (const [name, channel] of channels) {
      const { part } = channel;
      if (channel.waiting || !channel.wanted || part.closest("[hidden]")) continue;
      if (isBusy(channels.get(part.dataset.after))) continue;
      [channel.waiting, channel.wanted] = [++requests, false];
      const data = { number: requests, link: gcdash.link.href(), drawn: channel.drawn };
      gcdash.setProps(`ask-${name}`, { data: "held" in part.dataset ? { ...data, held } : data });
    }
    for (const channel of channels.values()) channel.part.dataset.busy = isBusy(channel);
  }

  gcdash.refresh = () => {
    for (const channel of channels.values()) channel.wanted = true;
    send();
  };

  function apply(id, props) {
    const json = JSON.stringify(props);
    const key = `${id} ${Object.keys(props)}`;
    if (applied.get(key) !== json) gcdash.setProps(id, props);
    applied.set(key, json);
  }

  gcdash.receive = ({ channel: name, number, content, problem = "" }) => {
    const channel = channels.get(name);
    if (!gcdash.page || channel?.waiting !== number) return;
    channel.waiting = null;
    channel.drawn = content?.drawn;
    channel.wanted ||= content?.done < 1;
    send(); // first, so that the server works while the browser draws
    channel.part.classList.toggle("stale", !content);
    apply(`problem-${name}`, { children: problem });
    apply(`progress-${name}`, { value: String(content?.done ?? 1) });
    if (!content) return;
    for (const [id, children] of Object.entries(content.children)) apply(id, { children });
    for (const [id, props] of Object.entries(content.props)) apply(id, props);
    gcdash.showFigures(content.figures, content.overlays);
    if (content.announce) announce(content.announce);
  };

  // A request has failed for good, so its gate must open.
  gcdash.release = (name, number, problem) => gcdash.receive({ channel: name, number, problem });

  function announce(words) {
    clearTimeout(announceTimer);
    announceTimer = setTimeout(() => {
      if (gcdash.dragging) announce(words);
      else gcdash.byId("announcement").textContent = words;
    }, SETTLED);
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
