// The rules must catch the faults that they are there for.
import { describe, it } from "node:test";
import { RuleTester } from "eslint";
import config from "./eslint.config.js";
import oldest from "./oldest-browsers.js";

Object.assign(RuleTester, { describe, it });
const [{ languageOptions }, { language, plugins }] = [config[0], config.at(-1)];
const refused = (...codes) => codes.map((code) => ({ code, errors: [{ message: /is missing from/ }] }));

new RuleTester({ languageOptions }).run("scripts", oldest.rules.scripts, {
  valid: ["list.at(-1)", "dialog.showModal()", "plot.side", "window.requestIdleCallback?.(draw)"],
  invalid: refused(
    "AbortSignal.timeout(5)",
    "thumb.ariaValueNow",
    "list.toSorted()",
    "Object.groupBy(list, key)",
    "new OffscreenCanvas(1, 1)",
    "requestIdleCallback(draw)",
    "pen.roundRect(0, 0, 1, 1)",
    "/(?<=a)b/",
    "class A { static {} }",
    "page.querySelector('p:has(a)')",
  ),
});

new RuleTester({ language, plugins: { css: plugins.css } }).run("styles", oldest.rules.styles, {
  valid: ["a { height: 9vh; height: 9dvh }", "@supports selector(:has(a)) { p:has(a) { inset: 0 } }"],
  invalid: refused(
    "a { height: 9dvh }",
    "a { mask: none }",
    "a { translate: 1px }",
    "a { overflow: clip }",
    "a { color: color-mix(in srgb, red, blue) }",
    "p:has(a) { top: 0 }",
    "p { & a { top: 0 } }",
    "@container (min-width: 1px) { a { top: 0 } }",
    "@media (width < 9px) { a { top: 0 } }",
  ),
});
