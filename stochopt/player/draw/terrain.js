/** The landscape under a frame, drawn again whenever the view or the landscape changes. */
/** @import { Rect, Tree } from "../core/types.js" */
/** @import { Projection } from "../core/projection.js" */
/** @import { Frame } from "../core/run.js" */
/** @import { Theme } from "./theme.js" */
import { variablesOf } from "../core/expression.js";
import { mix, overlap } from "../core/projection.js";
import { blur, fieldOf, isRough, levelsOf, sample, wearOf } from "./relief.js";
import { shade } from "./shading.js";

/**
 * @typedef {{key: string, canvas: HTMLCanvasElement, rect: Rect, range: number[],
 *   smoothed: boolean, holes: boolean, worn: boolean, url: () => string}} Tile
 */

const PIXELS_PER_CELL = 2.5;
const TILES_KEPT = 8;

export class Terrain {
  constructor() {
    /** @type {Map<string, Tile>} */
    this.tiles = new Map();
    /**
     * @type {WeakMap<object, {text: string, variables: string[], writes: string | null,
     *   version: string}>}
     */
    this.backdrops = new WeakMap();
  }

  /**
   * The part of the box that a projection shows. A `draft` is coarser and quicker.
   * @param {Frame} frame @param {Projection} projection @param {Theme} theme
   */
  tile(frame, projection, theme, draft = false) {
    const box = boxOf(frame);
    const rect = overlap(projection.view, box);
    if (!frame.run.shaded || !rect) return null;
    const { size, perX, perY } = projection;
    const key = JSON.stringify([rect, size, theme.mode]) + this.version(frame);
    let tile = this.tiles.get(key) ?? (draft ? this.tiles.get(`${key} draft`) : undefined);
    if (!tile) {
      const [width, height] = [(rect.x1 - rect.x0) * perX, (rect.y1 - rect.y0) * perY];
      // The whole box keeps its detail while the camera is far out, for when it comes back.
      const enlarge = Math.min(projection.width / width, projection.height / height);
      const drawn = render(frame, rect, width * enlarge, height * enlarge, theme, draft);
      tile = { ...drawn, key: draft ? `${key} draft` : key };
    }
    this.tiles.delete(tile.key);
    this.tiles.set(tile.key, tile);
    if (this.tiles.size > TILES_KEPT) this.tiles.delete([...this.tiles.keys()][0]);
    return tile;
  }

  /** Equal for any two frames with the same landscape. @param {Frame} frame */
  version(frame) {
    const { backdrop, payload } = frame.run;
    if (!backdrop) return "";
    const known = this.backdrops.get(backdrop) ?? {
      text: JSON.stringify([backdrop, payload.sign]),
      variables: backdrop.grid
        ? [backdrop.grid]
        : [...new Set(variablesOf([backdrop.tree, backdrop.outline]))],
      writes: null,
      version: "",
    };
    this.backdrops.set(backdrop, known);
    // A variable can hold thousands of numbers, so they are only written out when one is set.
    const writes = `${known.variables.map((name) => frame.run.tape.count(name, frame.index))}`;
    if (known.writes !== writes) {
      known.writes = writes;
      known.version = `${known.text}${known.variables.map((name) => frame.get(name)?.data.join())}`;
    }
    return known.version;
  }
}

/** @param {Frame} frame @returns {Rect} */
export function boxOf(frame) {
  const [x0, y0, x1, y1] = frame.run.box;
  return { x0, x1, y0, y1 };
}

/**
 * The landscape's own values on an n × n grid, from the bottom row up, as Plotly takes them.
 * @param {Frame} frame @param {Rect} rect @param {number} n
 */
export function readout(frame, rect, n) {
  const field = fieldOf(frame.run.backdrop ?? {}, boxOf(frame), frame);
  const { values } = sample(field, rect, n, n);
  const steps = Array.from({ length: n }, (_, k) => k);
  const finite = (/** @type {number} */ value) => (Number.isFinite(value) ? value : null);
  return {
    x: steps.map((k) => mix(rect.x0, rect.x1, k / (n - 1))),
    y: steps.map((k) => mix(rect.y0, rect.y1, k / (n - 1))),
    z: steps.map((row) => steps.map((column) => finite(values[(n - 1 - row) * n + column]))),
  };
}

/**
 * @param {Frame} frame @param {Rect} rect @param {number} width @param {number} height
 * @param {Theme} theme @param {boolean} draft
 */
function render(frame, rect, width, height, theme, draft) {
  const sign = frame.run.shadeSign;
  const backdrop = frame.run.backdrop ?? {};
  // A model is smooth, and costs hundreds of times what a formula does.
  const cell = PIXELS_PER_CELL * (draft ? 2 : 1) * (backdrop.model ? 2 : 1);
  const [nx, ny] = [width, height].map((pixels) => 2 + Math.ceil(pixels / cell));
  const field = fieldOf(backdrop, boxOf(frame), frame);
  const [dx, dy] = [(rect.x1 - rect.x0) / width, (rect.y1 - rect.y0) / height];
  // What a method does to a landscape is smooth, so any ripples are the original's.
  const original = backdrop.outline ? fieldOf({ tree: backdrop.outline }, rect, frame) : field;
  const smoothed = !backdrop.model && isRough(original, rect, 5 * dx, 5 * dy);
  // Jitter turns what would be moiré into noise, and the blur then removes the noise.
  const grid = sample(field, rect, nx, ny, smoothed);
  if (smoothed) blur(grid, draft ? 2 : 3);

  const outline = backdrop.outline ? sample(original, rect, nx, ny, smoothed) : undefined;
  if (outline && smoothed) blur(outline, draft ? 2 : 3);
  const gridOf = (/** @type {Tree} */ tree) => sample(fieldOf({ tree }, rect, frame), rect, nx, ny);
  const forbidden = backdrop.forbidden ? gridOf(backdrop.forbidden) : undefined;
  const equalities = (backdrop.equalities ?? []).map(gridOf);
  const wear = backdrop.worn && outline ? wearOf(grid, outline, sign) : undefined;
  // In a close view, what is left of a hill can lie below all that the outline shows there.
  const levels = levelsOf((outline ?? grid).values, sign, wear && grid.values);
  const lined = backdrop.worn && !wear ? undefined : outline;
  // Forbidden ground may have no value, but it has a hatching of its own.
  const holes = grid.values.some(
    (f, k) => !Number.isFinite(f) && !(Number(forbidden?.values[k]) > 0),
  );
  const grids = { grid, outline: lined, forbidden, equalities, wear, levels, sign, holes };
  const colors = theme.shadesOf(backdrop);
  const density = draft ? 0.7 : Math.min(1.5, devicePixelRatio, 1100 / Math.max(width, height));
  const canvas = shade(
    { ...grids, colors },
    Math.ceil(width * density),
    Math.ceil(height * density),
    theme,
  );
  let url = "";
  return {
    canvas,
    rect,
    smoothed,
    range: levels.length ? [sign * levels[0], sign * levels[levels.length - 1]] : [],
    holes,
    worn: Boolean(wear),
    url: () => (url ||= canvas.toDataURL()),
  };
}
