/** From a disk, Firefox gives each file a storage of its own. So one file keeps the progress. */
import { element } from "../player/draw/dom.js";
import { CHANGED, merge, progress } from "../player/tour/progress.js";

/** Resolves once this page knows what the others have noted. @returns {Promise<unknown>} */
export function shareProgress() {
  if (location.protocol !== "file:") return Promise.resolve();
  const frame = element("iframe", { src: "progress.html", hidden: "" });
  const send = () => frame.contentWindow?.postMessage(progress(), "*");
  frame.onload = send;
  addEventListener(CHANGED, send);
  document.body.append(frame);
  return new Promise((known) => {
    addEventListener("message", ({ source, data }) => {
      if (source === frame.contentWindow) known(merge(data));
    });
    setTimeout(known, 500); // the course works without a memory
  });
}
