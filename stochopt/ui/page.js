/**
 * What every page of the app needs besides Streamlit. It runs again on each of them.
 * Streamlit drops a script in which anything looks like a tag, as a generic type does.
 */
if (!Reflect.has(window, "stochoptPage")) {
  Reflect.set(window, "stochoptPage", true);
  addEventListener("click", (event) => {
    const name = /** @type {HTMLElement} */ (event.target).dataset?.tab;
    if (!name) return;
    event.preventDefault();
    const tabs = [...document.querySelectorAll("[role=tab]")];
    const tab = tabs.find(({ textContent }) => textContent === name);
    if (tab instanceof HTMLElement) tab.click();
    // Its contents have yet to come, and so to make room for scrolling.
    for (const delay of [0, 400]) setTimeout(() => tab?.scrollIntoView({ block: "center" }), delay);
  });
  // Streamlit follows a link to the page that is open, but leaves the old address.
  const follow = (/** @type {MouseEvent} */ { target, ctrlKey, metaKey, shiftKey }) => {
    const link = target instanceof Element && target.closest('[data-testid="stPageLink"] a');
    if (!(link instanceof HTMLAnchorElement) || ctrlKey || metaKey || shiftKey) return;
    if (link.pathname === location.pathname && link.search !== location.search)
      history.pushState(null, "", link.href);
  };
  addEventListener("click", follow, { capture: true });
  // `app.css` gives a refusal in the sidebar this animation, so that its arrival can be heard.
  addEventListener("animationstart", ({ animationName, target }) => {
    if (animationName !== "so-refused" || !(target instanceof Element)) return;
    // More may still be unfolding.
    for (const delay of [0, 400, 1000])
      setTimeout(() => target.scrollIntoView({ block: "nearest" }), delay);
  });
}

// A class reaches the app over plain HTTP, where a browser offers Streamlit no clipboard.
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
