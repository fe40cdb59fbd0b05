/** The page's part in a tour. Every stop's run is recorded. */
/** @import { Tour } from "../player/tour/tour.js" */
/** @import { News, Query, Request } from "../player/tour/types.js" */
/** @import { Stage } from "./stage.js" */
/** @import { Data, View } from "./types.js" */
import { modeOf, mountTour } from "../player/index.js";
import { isSame } from "./links.js";

export class Guide {
  /** @param {Data} data @param {HTMLElement} card @param {(view: View) => void} jump */
  constructor(data, card, jump) {
    this.data = data;
    this.card = card;
    this.jump = jump;
    this.bare = !location.search;
    this.served = 0;
    this.toured = data.tours[new URLSearchParams(location.search).get("of") ?? ""];
    /** @type {Tour | undefined} */
    this.tour = undefined;
  }

  /** The settings of the stop that the address names. */
  get implied() {
    const number = Number(new URLSearchParams(location.search).get("tour"));
    const stop = this.toured?.plan.stops[number - 1];
    return stop?.chapter === this.data.chapter ? stop.query : null;
  }

  /** @param {Query} query @param {Stage["mounted"]} mounted @param {boolean} fixed */
  hear(query, mounted, fixed) {
    if (!this.toured) return;
    const { data, bare, served } = this;
    const { chapter, evidence } = data;
    /** @type {News} */
    const news = {
      chapter,
      evidence,
      plan: this.toured.plan,
      query,
      bare,
      served,
      site: { fixed },
    };
    const place = mounted?.tools ? { player: mounted.player, tools: mounted.tools } : this.card;
    if (this.tour) this.tour.hear(news);
    else this.tour = mountTour(news, (request) => this.#serve(request), place);
    this.refresh();
  }

  /** @param {Request} request */
  #serve({ number, stop: place, want }) {
    const { plan, onward } = this.toured;
    const stop = plan.stops[place - 1];
    const wanted = (want === "tried" && stop.tried) || stop.query;
    const view = this.data.views.findLast(({ query }) => isSame(query, wanted));
    this.served = number;
    if (want === "next") location.assign(onward);
    else if (stop.chapter === this.data.chapter && view) this.jump(view);
    else
      location.assign(
        `${stop.chapter}.html?${new URLSearchParams({ tour: `${place}`, of: plan.name })}`,
      );
  }

  refresh() {
    const card = /** @type {HTMLElement | null} */ (this.card.firstElementChild);
    if (card) card.dataset.theme = modeOf(document.body);
  }
}
