/** The main picture: the landscape, with the search on it. */
/** @import { Layer, Mark, Picture, Rect, Shape } from "../core/types.js" */
/** @import { Moment, Placed } from "../core/geometry.js" */
/** @import { Frame } from "../core/run.js" */
/** @import { Tile } from "../draw/terrain.js" */
/** @import { Theme } from "../draw/theme.js" */

import { cropped } from "../core/cropping.js";
import { placeMarks } from "../core/geometry.js";
import { boundsOf, clamp, cornersOf, Projection } from "../core/projection.js";
import { inPlane } from "../core/run.js";
import { digitsToResolve, digitsToTellApart, number } from "../core/wording.js";
import { linearAxis } from "../draw/axes.js";
import { element, part, setText } from "../draw/dom.js";
import { Labeller } from "../draw/labels.js";
import { Legend } from "../draw/legend.js";
import { dress, lines } from "../draw/shapes.js";
import { Surface } from "../draw/surface.js";
import { boxOf, readout, Terrain } from "../draw/terrain.js";
import { Camera } from "./camera.js";
import { Solid } from "./solid.js";

/**
 * `close` lets the camera take in the step's construction; `hurried` allows a draft landscape.
 * @typedef {{now: number, theme: Theme, close: boolean, hurried: boolean, glide: boolean}} Pace
 */

const SMALLEST_TILE = 260;

export class Landscape extends EventTarget {
  /** @param {boolean} bare without axes, legend or zooming, as a thumbnail */
  constructor(bare) {
    super();
    this.bare = bare;
    this.surface = new Surface("The search on its landscape", {
      zoom: bare ? undefined : (view) => this.zoomTo(view),
      click: (x, y) => this.dispatchEvent(new CustomEvent("pick", { detail: [x, y] })),
    });
    this.legend = new Legend(() => this.#changed());
    this.shades = [element("span"), element("i"), element("span")];
    this.notes = element("span", { class: "so-notes" });
    const key = part("key", element("span", { class: "so-shades" }, ...this.shades), this.notes);
    this.root = part("landscape", this.surface.root, ...(bare ? [] : [key, this.legend.root]));
    this.terrain = new Terrain();
    this.solid = new Solid(this.surface.root, () => this.#changed());
    this.labeller = new Labeller();
    this.follows = true;
    /** Hides the landscape, to leave only what the method has seen. */
    this.hidden = false;
    /** Further marks, under the run's own. @type {Set<(moment: Moment) => Placed[]>} */
    this.extras = new Set();
    /** @type {(mark: Mark) => boolean} Which of the run's own marks to leave out. */
    this.omits = () => false;
    /** @type {(mark: Mark) => boolean} Which of them to draw faintly. */
    this.dims = () => false;
    /** @type {Rect | null} A view that a tool has set, until a reset, or the user asks for another. */
    this.held = null;
    /** @type {Rect | null} The view that the user has zoomed to. */
    this.chosen = null;
    /** @type {Camera | null} */
    this.camera = null;
    /** @type {Frame | null} The frame that the camera and the labels were last set for. */
    this.aimedAt = null;
    /** @type {(Tile | null)[]} The tile in use, and the one before it. */
    this.tiles = [null, null];
  }

  /** @param {boolean} follows */
  follow(follows) {
    this.follows = follows;
    this.chosen = this.held = null;
    this.#changed();
  }

  /** Shows the landscape as a surface, or from above. @param {boolean} on */
  showSolid(on) {
    this.solid.on = on;
    this.surface.root.classList.toggle("so-solid", on);
    this.#changed();
  }

  /** In radians. @param {number} across @param {number} up */
  rotate(across, up) {
    this.solid.rotate(across, up);
    this.#changed();
  }

  #changed() {
    this.aimedAt = null;
    this.dispatchEvent(new Event("change"));
  }

  /** @param {Rect | null} view null for the whole box */
  zoomTo(view) {
    this.follows = false;
    this.held = null;
    this.chosen = view && (this.camera?.around(view, 1) ?? null);
    // Plotly has already jumped there.
    if (this.chosen) this.camera?.moveTo(this.chosen, 0, false);
    this.#changed();
  }

  /** After a change of size, theme or run. */
  reset() {
    this.surface.measure();
    this.camera = this.aimedAt = this.held = null;
  }

  /** Returns whether the camera is still moving. @param {Moment} moment @param {Pace} pace */
  draw(moment, pace) {
    const { frame } = moment;
    const { now, theme } = pace;
    const margins = this.bare ? [0, 0, 0, 0] : [2, 2, 22, 34].map((side) => side * theme.zoom);
    const project = (/** @type {Rect} */ view) => new Projection(view, this.surface.size, margins);
    const first = !this.camera;
    if (!this.camera) {
      const { width, height } = project(boxOf(frame));
      this.camera = new Camera(boxOf(frame), width / height, frame.run.unlike);
      this.chosen &&= this.camera.around(this.chosen, 1);
    }
    const { camera } = this;
    const extras = [...this.extras].flatMap((extra) => extra(moment));
    const place = (/** @type {Moment} */ at) =>
      placeMarks(at)
        .filter((p) => !this.omits(p.mark) && this.legend.shows(p.mark))
        .map((p) => (this.dims(p.mark) ? { ...p, alpha: 0.25 * p.alpha } : p));
    const arrived = this.aimedAt === frame ? null : place({ frame, from: null, t: 1 });
    this.aimedAt = frame;
    if (arrived) {
      const view = this.held ?? this.chosen ?? this.#aim(camera, frame, pace.close ? arrived : []);
      camera.moveTo(view, now, pace.glide && !first && !this.solid.on);
    }
    const aimed = project(camera.target);
    // A small picture is drawn large and shrunk, or its ripples would all be smoothed away.
    const enlarge = Math.max(1, SMALLEST_TILE / Math.min(aimed.width, aimed.height));
    const size = { width: aimed.width * enlarge, height: aimed.height * enlarge };
    const sampled = new Projection(camera.target, size, [0, 0, 0, 0]);
    const tile = this.hidden ? null : this.terrain.tile(frame, sampled, theme, pace.hurried);
    if (tile !== this.tiles[0]) this.tiles = [tile, this.tiles[0]];
    const solid = this.solid.on && tile && this.solid.view(frame, tile, this.surface.size);
    const crop = (/** @type {Placed[]} */ marks) =>
      solid ? marks.flatMap((each) => cropped(each, camera.target)) : marks;
    if (arrived) {
      const projection = solid || aimed;
      const { shapes, labels } = dress(crop([...extras, ...arrived]), { frame, theme, projection });
      this.labeller.arrange(labels, shapes, projection, theme);
    }

    const projection = solid || project(camera.view(now));
    const placed = [...extras, ...place(moment)];
    const { shapes, labels } = dress(crop(placed), { frame, projection, theme });
    if (!this.bare) shapes.push(...this.labeller.write(labels, theme));
    const progress = camera.progress(now);
    /** @type {Picture} */
    const picture = solid
      ? {
          projection,
          shapes: [...(this.bare ? [] : solid.frame(theme)), ...shapes],
          layers: [solid.layer],
          fixed: true,
        }
      : this.#map(
          frame,
          camera,
          { projection, shapes, layers: layersOf(this.tiles, progress) },
          theme,
        );
    this.surface.show(picture, theme);
    const drawn = placed.filter(({ paths }) => paths.some((path) => path.length));
    const switches = frame.run.marks(frame.run.payload.scene).filter(({ on }) => on !== undefined);
    this.legend.show([...switches, ...drawn.map(({ mark }) => mark)], theme);
    this.#explain(frame, camera, theme);
    return progress < 1;
  }

  /**
   * Adds what the view from above has: the wall, the axes and the values to hover over.
   * @param {Frame} frame @param {Camera} camera @param {Picture} picture @param {Theme} theme
   * @returns {Picture}
   */
  #map(frame, camera, { projection, shapes, layers }, theme) {
    const [tile] = this.tiles;
    const width = projection.view.x1 - projection.view.x0;
    const resolved = (/** @type {number} */ x) => number(x, 1 + digitsToResolve(x, width));
    const walled = Boolean(frame.run.backdrop);
    return {
      projection,
      layers,
      shapes: [
        ...(walled ? [wall(camera.box, projection, theme)] : []),
        ...shapes,
        ...(this.bare ? [] : locator(camera, projection, theme)),
      ],
      axes: this.bare || !walled ? undefined : axesOf(projection, theme, frame.run.axes),
      describe: (x, y) => `(${resolved(x)}, ${resolved(y)})`,
      readout: tile
        ? () => ({ ...readout(frame, tile.rect, 90), name: frame.run.shade })
        : undefined,
    };
  }

  /** @param {Camera} camera @param {Frame} frame @param {Placed[]} placed */
  #aim(camera, frame, placed) {
    const own = new Set(frame.run.marks(frame.shot.marks));
    const closeUp = this.follows && placed.find(({ mark }) => mark.fills_view);
    if (closeUp) return camera.choose(boundsOf(closeUp.paths), []);
    const construction = placed.filter(({ mark }) => own.has(mark) && !mark.loose);
    const paths = construction.flatMap(({ paths }) => paths);
    // A lone walker may have left the result behind, and the last frame speaks of it.
    const ends = this.follows && frame.index === frame.run.length - 1 && frame.run.backdrop;
    const best = ends && frame.get("best");
    if (best) paths.push(inPlane(best));
    return camera.choose(this.follows ? frame.followed() : null, paths);
  }

  /** @param {Frame} frame @param {Camera} camera @param {Theme} theme */
  #explain(frame, { magnification, toScale }, theme) {
    const [tile] = this.tiles;
    const { backdrop, shade } = frame.run;
    const [best, bar, worst] = this.shades;
    const range = tile?.range ?? [];
    const [low, high] = range.map((value) => number(value, digitsToTellApart(range)));
    const [below, above] = frame.run.shadeSign > 0 ? "<>" : "><";
    setText(best, low ? `${shade} ${below} ${low}` : "");
    setText(worst, high ? `${shade} ${above} ${high}` : "");
    bar.hidden = !low;
    bar.style.background = `linear-gradient(90deg, ${theme.shadesOf(backdrop)})`;
    const notes = [
      backdrop?.withheld,
      magnification > 1.5 && `zoom ×${number(+magnification.toPrecision(2))}`,
      tile?.smoothed && "fine ripples smoothed; zoom in",
      tile?.holes && "grey hatching: undefined",
      tile && backdrop?.forbidden && "red hatching: forbidden",
      tile && backdrop?.equalities?.length && "red line: equality",
      tile?.worn && "sand: eroded",
      tile && this.solid.on && "drag to turn",
      !toScale && !frame.run.unlike && "axes not to the same scale",
    ];
    setText(this.notes, notes.filter(Boolean).join(" · "));
  }
}

/** During a hop, the closer of the two tiles fades over the wider one. */
/** @param {(Tile | null)[]} tiles @param {number} progress @returns {Layer[]} */
function layersOf([tile, previous], progress) {
  if (!tile) return [];
  if (progress >= 1 || !previous) return [{ ...tile, alpha: 1 }];
  const closer = tile.rect.x1 - tile.rect.x0 < previous.rect.x1 - previous.rect.x0;
  const [under, over] = closer ? [previous, tile] : [tile, previous];
  return [
    { ...under, alpha: 1 },
    { ...over, alpha: closer ? progress : 1 - progress },
  ];
}

/** The box's outline, cut to just beyond the view. */
/** @param {Rect} box @param {Projection} projection @param {Theme} theme */
function wall(box, projection, theme) {
  const { width, height } = projection.size;
  const pixels = projection.toPixels(cornersOf(box));
  const cut = pixels.map((pixel, k) => clamp(pixel, -9, 9 + (k % 2 ? height : width)));
  return lines([cut], theme.muted, { width: 1.5 });
}

/** A small map of the box that shows where a close view lies. */
/** @param {Camera} camera @param {Projection} projection @param {Theme} theme @returns {Shape[]} */
function locator({ box, magnification }, { view, left, top }, theme) {
  if (magnification < 2) return [];
  const side = 46 * theme.zoom;
  const map = new Projection(box, { width: side, height: side }, [
    top + 8,
    -left - 8,
    -top - 8,
    left + 8,
  ]);
  const [x0, x1] = [view.x0, view.x1].map((x) => map.toX(clamp(x, box.x0, box.x1)));
  const [y1, y0] = [view.y0, view.y1].map((y) => map.toY(clamp(y, box.y0, box.y1)));
  const outline = [map.toPixels(cornersOf(box))];
  const seen = cornersOf({ x0: x0 - 1.5, x1: x1 + 1.5, y0: y0 - 1.5, y1: y1 + 1.5 });
  return [
    lines(outline, theme.paper, { width: 0, fill: 0.85 }),
    lines(outline, theme.muted),
    lines([seen], theme.ink, { fill: 0.5 }),
  ];
}

/** @param {Projection} projection @param {Theme} theme @param {string[]} names */
function axesOf({ view, width, height }, theme, [across, up]) {
  const [room, perLetter] = [60 * theme.zoom, 7 * theme.zoom];
  /** The ticks stop short of the end, where the axis has its name. */
  const axis = (/** @type {number[]} */ [low, high, pixels], /** @type {string} */ title) => {
    const named = Math.max(0.6 * room, perLetter * (title.length + 3));
    const end = high - ((high - low) * named) / pixels;
    return {
      ...linearAxis(low, end, pixels - named, room, { title, perLetter }),
      atEnd: true,
    };
  };
  const [x, y] = [axis([view.x0, view.x1, width], across), axis([view.y0, view.y1, height], up)];
  // Long labels, as in a deep zoom, only fit along the axis.
  return { x, y: { ...y, turned: y.text.some((text) => text.length > 4) }, grid: false };
}
