/** A class reaches the app over plain HTTP, where a browser offers Streamlit no clipboard. */
if (!navigator.clipboard) {
  const writeText = async (/** @type {string} */ text) => {
    const focused = /** @type {HTMLElement | null} */ (document.activeElement);
    const field = Object.assign(document.createElement("textarea"), { value: text });
    field.style.cssText = "position: fixed; opacity: 0";
    (document.fullscreenElement ?? document.body).append(field);
    field.select();
    const copied = document.execCommand("copy");
    field.remove();
    focused?.focus({ preventScroll: true });
    if (!copied) throw new Error("The browser would not copy.");
  };
  Object.defineProperty(navigator, "clipboard", { value: { writeText } });
}
