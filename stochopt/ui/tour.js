/** Connects a tour to Streamlit, on a page that has no player. */
/** @import { Tour } from "../player/tour/tour.js" */
/** @import { News } from "../player/tour/types.js" */

/**
 * @param {{data: {news: News, assets: {player: string}},
 *   parentElement: HTMLElement & {stochopt?: Tour},
 *   setTriggerValue: (name: string, value: unknown) => void}} component
 */
export default function connect({ data, parentElement, setTriggerValue }) {
  const address = new URL(`${data.assets.player}index.js`, location.href).href;
  import(address).then((/** @type {typeof import("../player/index.js")} */ library) => {
    if (parentElement.stochopt) parentElement.stochopt.hear(data.news);
    else {
      const request = (/** @type {unknown} */ wanted) => setTriggerValue("tour", wanted);
      parentElement.stochopt = library.mountTour(data.news, request, parentElement);
    }
    const card = parentElement.stochopt.card.root.parentElement;
    if (card) card.dataset.theme = library.modeOf(parentElement);
  });
  return () => setTimeout(() => parentElement.isConnected || parentElement.stochopt?.destroy());
}
