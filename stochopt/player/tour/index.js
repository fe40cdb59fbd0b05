/** Puts a tour on a page: beside the player's picture, or by itself. */
/** @import { Player } from "../shell/player.js" */
/** @import { Tools } from "../index.js" */
/** @import { News, Request } from "./types.js" */
import { button, part } from "../draw/dom.js";
import { lightSettings } from "./sidebar.js";
import { Stage } from "./stage.js";
import { Tour } from "./tour.js";

/**
 * @param {News} news @param {(request: Request) => void} request
 * @param {HTMLElement | {player: Player, tools: Tools}} place
 */
export function mountTour(news, request, place) {
  const stage = place instanceof HTMLElement ? null : new Stage(place.player, place.tools);
  const tour = new Tour(news, { request, light: lightSettings }, stage);
  const start = button("Start the tour", () => tour.go(1), "Tour");
  if (stage) {
    const { side, charts, controls } = stage.player;
    side.prepend(tour.card.root);
    charts[1].root.after(tour.evidence);
    controls.ends.prepend(start);
  } else if (place instanceof HTMLElement) {
    place.append(part("player so-tour-alone", tour.card.root, tour.evidence, start));
  }
  // There is one such button at a time, and it is on the card when that is in view.
  const watcher = new MutationObserver(() => {
    start.hidden = !tour.card.root.hidden;
  });
  watcher.observe(tour.card.root, { attributeFilter: ["hidden"] });
  tour.lifetime.signal.addEventListener("abort", () => start.remove());
  tour.resume();
  start.hidden = !tour.card.root.hidden;
  return tour;
}
