// Dash gives up on a request that fails. Every request here can safely be repeated, so repeat it instead:
// through a restart, a killed worker or a full server, the page says so and then catches up.
(() => {
  const plainFetch = window.fetch.bind(window);
  const troubles = new Map(); // by request: "lost" or "busy"
  const WORDS = {
    lost: "Reconnecting to the server… The plots are out of date, and will catch up.",
    busy: "The server is busy. Trying again…",
  };
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  function showTrouble() {
    const kinds = [...troubles.values()];
    const worst = ["lost", "busy"].find((kind) => kinds.includes(kind)) ?? "";
    if (worst === (document.documentElement.dataset.trouble ?? "")) return;
    document.documentElement.dataset.trouble = worst;
    gcdash.tell(WORDS[worst] ?? "");
  }

  // The reply with its whole body, or null if the connection broke or hung.
  async function attempt(url, options) {
    const patience = options.body?.length > 1e5 ? 180_000 : 15_000;
    try {
      const response = await plainFetch(url, { ...options, signal: AbortSignal.timeout(patience) });
      const text = await response.text();
      return [502, 504].includes(response.status) ? null : { response, text };
    } catch {
      return null;
    }
  }

  // Repeats a request until the server answers it, or until `options()` says that it is no longer wanted.
  async function persist(url, options) {
    const request = {};
    let reply = null;
    for (let tries = 1, now; (now = options()); tries++) {
      reply = await attempt(url, now);
      if (reply && reply.response.status !== 503) break;
      if (reply?.text === "working") continue; // long work has moved on by a slice
      if (tries > 1) troubles.set(request, reply?.text === "busy" ? "busy" : "lost");
      showTrouble();
      await pause(Math.min(2000, 100 * 1.6 ** tries) * (0.5 + Math.random() / 2));
    }
    troubles.delete(request);
    showTrouble();
    const ours = reply?.response.headers.get("Content-Type")?.startsWith("text/plain");
    const problem = ours ? reply.text : `The server refused this request (HTTP ${reply?.response.status}).`;
    return { ...reply, ok: reply?.response.ok, problem };
  }

  // `body()` is called anew for each try.
  gcdash.post = (url, body) =>
    persist(new URL(url, location.origin), () => {
      const text = body();
      return text && { method: "POST", headers: { "Content-Type": "application/json" }, body: text };
    });

  window.fetch = async (url, options = {}) => {
    if (!String(url).includes("_dash-")) return plainFetch(url, options);
    const { ok, problem, text, response } = await persist(new URL(url, location.origin), () => options);
    if (!ok) gcdash.tell(problem, 10);
    return new Response(text || null, response);
  };
})();
