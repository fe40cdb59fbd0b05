/** Present: the player alone on the screen, in large type, driven by a clicker. */
/** @import { Player } from "../shell/player.js" */
import { press, toggle } from "../draw/dom.js";

/** @type {Record<string, number>} */
export const CLICKER = { PageDown: 1, PageUp: -1 };

/** @param {Player} player */
export function addPresenting(player) {
  const { root, transport } = player;
  const { signal } = player.lifetime;
  const presents = () => root.classList.contains("so-presents");
  const show = (/** @type {boolean} */ on) => {
    root.classList.toggle("so-presents", on);
    press(present, on);
    player.refresh();
  };
  const set = async (/** @type {boolean} */ on) => {
    show(on);
    if (!on) {
      root.popover = null;
      if (document.fullscreenElement === root) await document.exitFullscreen();
      return;
    }
    if (document.fullscreenEnabled) await root.requestFullscreen().catch(() => {});
    if (presents() && document.fullscreenElement !== root) {
      // A phone or a slide's frame may refuse the screen; a popover still covers the window.
      root.popover = "manual";
      root.showPopover();
    }
    root.focus({ preventScroll: true });
  };
  const present = toggle("Present", "Full screen; Page Up and Page Down step, Esc leaves", set);
  player.controls.tools.append(present);

  root.addEventListener("fullscreenchange", () => show(document.fullscreenElement === root));
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    // Anywhere else, these keys are needed to scroll the page.
    if (event.defaultPrevented) return;
    if (CLICKER[event.key] && (presents() || player.settings.alone) && !event.ctrlKey) {
      event.preventDefault();
      transport.step(CLICKER[event.key]);
    } else if (event.key === "Escape" && presents() && !root.querySelector(":popover-open")) {
      set(false);
    }
  };
  document.addEventListener("keydown", onKey, { signal });
}
