// Dash gives up on a request that fails. Every callback here can safely be repeated, so repeat it instead:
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

  function giveUp(options, { response, text }) {
    const ours = response.headers.get("Content-Type")?.startsWith("text/plain");
    const problem = ours ? text : `The server refused this request (HTTP ${response.status}).`;
    const input = JSON.parse(options.body ?? "{}").inputs?.[0];
    if (input?.id.startsWith("ask-")) gcdash.release(input.id.slice(4), input.value.number, problem);
    else gcdash.tell(problem, 10);
  }

  window.fetch = async (url, options = {}) => {
    if (!String(url).includes("_dash-")) return plainFetch(url, options);
    const request = {};
    for (let tries = 1; ; tries++) {
      const reply = await attempt(url, options);
      if (reply && reply.response.status !== 503) {
        troubles.delete(request);
        showTrouble();
        if (!reply.response.ok) giveUp(options, reply);
        return new Response(reply.text || null, reply.response);
      }
      if (reply?.text === "working") continue; // long work has moved on by a slice
      if (tries > 1) troubles.set(request, reply?.text === "busy" ? "busy" : "lost");
      showTrouble();
      await pause(Math.min(2000, 100 * 1.6 ** tries) * (0.5 + Math.random() / 2));
    }
  };
})();
