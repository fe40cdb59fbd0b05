/** The Export tab's buttons for pictures and video, which work on the page's player. */
/** @import { Player } from "../player/shell/player.js" */

/** @param {{data: {assets: {player: string}}, parentElement: HTMLElement}} component */
export default function connect({ data, parentElement }) {
  const address = new URL(`${data.assets.player}index.js`, location.href).href;
  import(address).then((/** @type {typeof import("../player/index.js")} */ { savePanel }) => {
    const player = () =>
      /** @type {Player} */ (Reflect.get(document.querySelector(".so-player") ?? {}, "player"));
    if (!parentElement.querySelector(".so-save")) parentElement.append(savePanel(player));
  });
}
