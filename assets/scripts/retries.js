// Dash gives up on a callback that fails. Every callback here can safely be repeated, so these hooks of Dash's
// renderer set its input again: through a restart or a full server, the page says so and then catches up.
(() => {
  const WORDS = {
    lost: "Reconnecting to the server… The plots are out of date, and will catch up.",
    busy: "The server is busy. Trying again…",
  };
  const calls = new Map(); // by the callback's outputs: its input, its tries so far, and their trouble

  function showTrouble() {
    const worst = ["lost", "busy"].find((kind) => [...calls.values()].some(({ trouble }) => trouble === kind)) ?? "";
    if (worst !== (document.documentElement.dataset.trouble ?? "")) gcdash.tell(WORDS[worst] ?? "");
    document.documentElement.dataset.trouble = worst;
  }

  function again(output, call) {
    try {
      gcdash.set(call.id, { [call.property]: gcdash.props(call.id)[call.property] });
    } catch {
      calls.delete(output); // its page has been closed
      showTrouble();
    }
  }

  async function resolved(output, error) {
    const call = calls.get(output);
    clearTimeout(call.timer);
    const text = await error?.text?.().catch(() => "");
    if (text === "working") return again(output, call); // long work has moved on by a slice
    const repeatable = error && [undefined, 408, 502, 503, 504].includes(error.status);
    if (repeatable && (!call.large || call.tries < (text === "busy" ? 10 : 1))) {
      if (call.tries++) call.trouble = text === "busy" ? "busy" : "lost";
      call.timer = setTimeout(again, Math.min(2000, 100 * 1.6 ** call.tries) * (0.5 + Math.random() / 2), output, call);
      return showTrouble();
    }
    calls.delete(output);
    showTrouble();
    if (!error) return;
    const ours = error.headers?.get("Content-Type")?.startsWith("text/plain");
    const why = repeatable ? "The table did not reach the server. Please try again." : ours ? text : `The server refused this request (HTTP ${error.status}).`;
    const [, frames, channel] = String(call.id).match(/^ask-(frames-)?(.+)/) ?? [];
    if (!channel) return gcdash.tell(why, 10);
    if (frames) return setTimeout(gcdash.set, 1000, `frames-${channel}`, { data: { frames: {} } });
    gcdash.set(`problem-${channel}`, { children: why });
    gcdash.answered({ channel, done: 1 });
  }

  gcdash.retries = {
    request_pre({ output, inputs, state, changedPropIds }) {
      const changed = ({ id, property }) => changedPropIds.includes(`${window.dash_component_api.stringifyId(id)}.${property}`);
      const { id, property } = inputs.flat().find(changed) ?? inputs.flat()[0];
      const large = [inputs, state ?? []].flat(2).some(({ value }) => (value?.contents ?? value)?.length > 1e5);
      const call = Object.assign(calls.get(output) ?? { tries: 0 }, { id, property, large, page: gcdash.page });
      clearTimeout(call.timer);
      call.timer = setTimeout(resolved, large ? 300_000 : 15_000, output, {}); // for a connection that hangs
      calls.set(output, call);
    },
    callback_resolved({ output, clientside_function: clientside }, result) {
      if (clientside || !calls.has(output)) return;
      const { id, page } = calls.get(output);
      if (/^ask-/.test(id) && page !== gcdash.page) delete result.data; // its page was left, and pages share ids
      resolved(output, result.error);
      delete result.error;
    },
  };
})();
