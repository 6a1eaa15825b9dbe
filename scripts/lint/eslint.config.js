// Run from the top of the repository, by `make lint`.
import css from "@eslint/css";
import js from "@eslint/js";
import globals from "globals";
import oldest from "./oldest-browsers.js";

const overPlainHttp = "A class's server speaks plain HTTP, where browsers withhold this.";
// A browser that skips one of these properties, or has it in part, loses only polish.
const POLISH = [
  ...["accent-color", "align-content", "container", "cursor", "outline", "overscroll-behavior", "resize"],
  ...["scrollbar-gutter", "scrollbar-width", "text-wrap"],
];

export default [
  {
    files: ["assets/**/*.js"],
    languageOptions: {
      ecmaVersion: 2022,
      sourceType: "script",
      globals: { ...globals.browser, gcdash: "readonly", dash_clientside: "readonly", Plotly: "readonly" },
    },
    plugins: { oldest },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "no-restricted-properties": [
        "error",
        ...["randomUUID", "subtle"].map((property) => ({ object: "crypto", property, message: overPlainHttp })),
      ],
      "oldest/scripts": "error",
    },
  },
  { files: ["assets/scripts/too-old.js"], languageOptions: { ecmaVersion: 5 } },
  {
    files: ["assets/**/*.css"],
    language: "css/css",
    plugins: { css, oldest },
    rules: { "oldest/styles": ["error", { harmless: POLISH }] },
  },
];
