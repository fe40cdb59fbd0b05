/** Keeps the progress for all pages of a site on a disk. `progress.js` talks to it. */
import { merge } from "../player/tour/progress.js";

addEventListener("message", ({ source, data }) => {
  if (source === parent) parent.postMessage(merge(data), "*");
});
