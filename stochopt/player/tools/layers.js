/** Switches the landscape between the truth and the layers of a method's model. */
/** @import { Backdrop } from "../core/types.js" */
/** @import { Player } from "../shell/player.js" */
import { variablesOf } from "../core/expression.js";
import { button, element, press } from "../draw/dom.js";

const nameOf = (/** @type {Backdrop} */ { model }) => model?.name ?? "Truth";

/** Returns what sets a layer by its name. Under any other name, each step shows its own. */
/** @param {Player} player */
export function addLayers(player) {
  const { transport, landscape } = player;
  const root = element("div", { class: "so-layers", role: "group", "aria-label": "Landscape" });
  let chosen = "";
  const choose = (/** @type {string} */ name) => {
    chosen = name.toLowerCase();
    show();
    player.restage();
  };
  const auto = button("Auto", () => choose(""));
  auto.title = "Each step shows what it speaks of";
  /** @type {HTMLButtonElement[]} */
  let buttons = [];

  function show() {
    const { frame, run, playing, beat, size, rate } = transport;
    if (run.backdrops.length !== buttons.length || buttons.length < 2) return;
    const exists = (/** @type {Backdrop} */ { tree }) =>
      variablesOf(tree).every((name) => frame.get(name));
    // Layers that changed with every step would flicker.
    const quick = playing && !(beat ? beat.read : size === 0 && rate <= 1);
    const own = run.backdrops.find((each) => nameOf(each).toLowerCase() === chosen);
    const told = run.backdrops.find(({ model }) => model?.lines.includes(frame.shot.line));
    const usual = run.backdrops[run.backdrops[0].withheld ? 1 : 0];
    const wanted = own ?? (quick ? run.backdrops[1] : (told ?? usual));
    run.backdrop = exists(wanted) ? wanted : run.backdrops[0];
    for (const [k, each] of run.backdrops.entries()) {
      press(buttons[k], each === run.backdrop);
      buttons[k].disabled = landscape.hidden || (k > 0 && !exists(each));
    }
    press(auto, !own);
  }

  player.addEventListener("load", () => {
    buttons = player.run.backdrops.map(nameOf).map((name) => button(name, () => choose(name)));
    root.replaceChildren(...buttons, auto);
    if (buttons.length > 1) landscape.root.prepend(root);
    else root.remove();
    show();
  });
  transport.addEventListener("change", show);
  player.addEventListener("draw", show);
  return choose;
}
