/** The lab's tour. The site has no lab, so it shows each stop's runs as they were counted. */
/** @import { Data } from "./types.js" */
import { Guide } from "./guide.js";
import { isSame } from "./links.js";

/** @param {Data & {views: any[]}} data */
export function startLabTour(data) {
  const card = /** @type {HTMLElement} */ (document.getElementById("card"));
  const show = (/** @type {any} */ { query }) => {
    // Stops may share an experiment, so each of them gets its runs.
    for (const view of data.views)
      if (isSame(view.query, query)) Object.assign(data.evidence, view.evidence);
    guide.hear(query, undefined, true);
  };
  // The tour is still making its request, and must have finished before it hears the answer.
  const guide = new Guide(data, card, (view) => queueMicrotask(() => show(view)));
  const { implied } = guide;
  show(data.views.find(({ query }) => implied && isSame(query, implied)) ?? data.views[0]);
  return guide;
}
