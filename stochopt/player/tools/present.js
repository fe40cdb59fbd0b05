/** Present: the player alone on the screen, in large type, driven by a clicker. */
/** @import { Player } from "../shell/player.js" */
import { press, toggle } from "../draw/dom.js";

/** @type {Record<string, number>} */
export const CLICKER = { PageDown: 1, PageUp: -1 };
const CARRIED = "stochopt.presents";
/** A page that opens later than this was not the one that a tour led to. */
const CARRIES_MS = 30_000;

/** @param {Player} player */
export const presents = ({ root }) => root.classList.contains("so-presents");

/** The page that is about to open is to go on presenting. @param {Player} player */
export function carryOn(player) {
  try {
    if (presents(player)) sessionStorage.setItem(CARRIED, `${Date.now()}`);
  } catch {} // storage may be forbidden
}

function wasCarried() {
  try {
    const since = Date.now() - Number(sessionStorage.getItem(CARRIED));
    sessionStorage.removeItem(CARRIED);
    return since < CARRIES_MS;
  } catch {
    return false;
  }
}

/**
 * The player covers the window as a popover, and the document takes the screen. So a phone or a
 * slide's frame may refuse the screen, and the app keeps it when another chapter replaces the player.
 * @param {Player} player
 */
export function addPresenting(player) {
  const { root, transport } = player;
  const { signal } = player.lifetime;
  const hasScreen = () => document.fullscreenElement === document.documentElement;
  const takeScreen = () => {
    if (presents(player) && document.fullscreenEnabled && !hasScreen())
      document.documentElement.requestFullscreen().catch(() => {});
  };
  const cover = () => {
    root.popover = "manual";
    root.togglePopover(false); // whatever came to the top layer last lies uppermost
    root.togglePopover(true);
    root.focus({ preventScroll: true });
  };
  const set = (/** @type {boolean} */ on) => {
    // Its place is kept, or the page behind it would scroll.
    const { parentElement: place } = root;
    if (place && on !== presents(player))
      place.style.minHeight = on ? `${place.offsetHeight}px` : "";
    root.classList.toggle("so-presents", on);
    press(present, on);
    if (on) cover();
    else root.popover = null;
    if (!on && hasScreen()) document.exitFullscreen();
    player.refresh();
    player.dispatchEvent(new Event("present"));
  };
  const present = toggle("Present", "Full screen; Page Up and Page Down step, Esc leaves", set);
  player.controls.tools.append(present);

  const resume = () => (wasCarried() || hasScreen()) && set(true);
  player.addEventListener("load", resume, { once: true });
  document.addEventListener("fullscreenchange", () => presents(player) && set(hasScreen()), {
    signal,
  });
  // Only a click or a key may take the screen, so a page that was carried on waits for the next.
  root.addEventListener("click", takeScreen);
  addEventListener("keydown", ({ key }) => CLICKER[key] && takeScreen(), { signal, capture: true });
  const keepFocus = (/** @type {FocusEvent} */ { target }) => {
    if (presents(player) && !root.contains(/** @type {Node} */ (target))) root.focus();
  };
  document.addEventListener("focusin", keepFocus, { signal });

  const onKey = (/** @type {KeyboardEvent} */ event) => {
    if (event.defaultPrevented) return;
    // Anywhere else, these keys are needed to scroll the page.
    if (CLICKER[event.key] && (presents(player) || player.settings.alone) && !event.ctrlKey) {
      event.preventDefault();
      transport.step(CLICKER[event.key]);
    } else if (event.key === "Escape" && presents(player) && !root.querySelector(":popover-open")) {
      set(false);
    }
  };
  document.addEventListener("keydown", onKey, { signal });
}
