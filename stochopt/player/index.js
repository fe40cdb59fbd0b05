/** What a page needs to show a run. */
/** @import { Payload } from "./core/types.js" */
/** @import { Settings } from "./shell/player.js" */

import { Course } from "./boards/course.js";
import { Gallery } from "./boards/gallery.js";
import { Game } from "./boards/game.js";
import { Picker } from "./boards/picker.js";
import { Race } from "./boards/race.js";
import { Run } from "./core/run.js";
import { inflated } from "./core/tape.js";
import { Player } from "./shell/player.js";
import { addComparing } from "./tools/compare.js";
import { addHiding } from "./tools/hide.js";
import { addLayers } from "./tools/layers.js";
import { addPredicting } from "./tools/predict.js";
import { addPresenting } from "./tools/present.js";
import { addSaving, savePanel } from "./tools/save.js";
import { addSharing } from "./tools/share.js";
import { Sliders } from "./tools/sliders.js";
import { addCopyingAStop } from "./tools/stop.js";

export { modeOf } from "./draw/theme.js";
export { mountTour } from "./tour/index.js";
export { note } from "./tour/progress.js";
export { Run, savePanel };

const BOARDS = { course: Course, gallery: Gallery, game: Game, race: Race, picker: Picker };

/** @typedef {keyof typeof BOARDS} BoardKind */

/**
 * @param {BoardKind} kind @param {Payload[]} payloads @param {any} details
 * @param {import("./boards/board.js").PlotlyLoader} plotly
 * @returns {Promise<import("./boards/board.js").Board>}
 */
export async function makeBoard(kind, payloads, details, plotly) {
  const runs = await Promise.all(payloads.map((payload) => Run.open(payload)));
  return new BOARDS[kind](runs, details, plotly);
}

/** @param {HTMLElement} parent @param {Payload} payload @param {Settings} settings */
export async function mount(parent, payload, settings = {}) {
  const player = new Player(await Run.open(payload), settings);
  const tools = settings.bare ? null : addTools(player, settings);
  parent.append(player.root);
  player.load(player.run, settings.frame ?? 0);
  return { player, tools };
}

/** @typedef {ReturnType<typeof addTools>} Tools Those that a tour works with. */

/** Only a lesson, which has a link, can be given another run or be shared. */
/** @param {Player} player @param {Settings} settings */
function addTools(player, { link, lesson, alone, sliders }) {
  const predictor = addPredicting(player);
  if (link) addComparing(player, link);
  const hide = addHiding(player);
  const layer = addLayers(player);
  addPresenting(player);
  if (alone) addSaving(player);
  if (link) addSharing(player, link);
  if (lesson) addCopyingAStop(player, lesson);
  return { predictor, hide, layer, sliders: new Sliders(player, sliders) };
}

/** @type {Promise<any> | undefined} */
let plotly;

/** Our own copy of Plotly, whatever else the page has under that name. @param {string} address */
export function loadPlotly(address) {
  plotly ??= fetch(address, { cache: "force-cache" }).then(async (response) => {
    const script = document.createElement("script");
    const theirs = Reflect.get(window, "Plotly");
    script.src = URL.createObjectURL(await response.blob());
    await new Promise((loaded) => document.head.append(Object.assign(script, { onload: loaded })));
    const ours = Reflect.get(window, "Plotly");
    Reflect.set(window, "Plotly", theirs ?? ours);
    return ours;
  });
  return plotly;
}

/** @param {string} packed by `packed_plotly` in `page.py` */
export async function unpackPlotly(packed) {
  const type = "text/javascript;charset=utf-8";
  return loadPlotly(URL.createObjectURL(new Blob([await inflated(packed).blob()], { type })));
}
