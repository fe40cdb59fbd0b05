/** What the player shows, as a sheet that can leave the page: on a canvas, or as SVG. */
/** @import { Run } from "../core/run.js" */
/** @import { Layer, Picture, Rect, Shape } from "../core/types.js" */
/** @import { Player } from "../shell/player.js" */
/** @import { Theme } from "../draw/theme.js" */

import { cornersOf, Projection } from "../core/projection.js";
import { svgElement } from "../draw/dom.js";
import { figureOf } from "../draw/figure.js";
import { paint } from "../draw/painter.js";
import { shadeAt } from "../draw/shading.js";
import { lines } from "../draw/shapes.js";

/**
 * @typedef {{text: string, x: number, y: number, width: number, size: number, weight: string,
 *   color: string}} Line
 * @typedef {{width: number, height: number, theme: Theme, lines: Line[],
 *   pictures: {picture: Picture, x: number, y: number}[]}} Sheet
 */

const MARGIN = 12;

/**
 * The page has laid everything out already, so each piece is taken from where it stands.
 * @param {Player} player @param {boolean} whole with the words and charts @returns {Sheet}
 */
export function sheetOf({ landscape, panes, narration, charts, theme, run }, whole) {
  const views = [landscape, ...panes, ...(whole ? charts : [])].filter(({ root }) => !root.hidden);
  const words = whole ? [narration.words, narration.code].filter(({ hidden }) => !hidden) : [];
  const parts = [...views.map(({ root }) => root), ...words];
  const boxes = parts.map((each) => each.getBoundingClientRect());
  const left = Math.min(...boxes.map((box) => box.left)) - MARGIN;
  const top = Math.min(...boxes.map((box) => box.top)) - MARGIN;
  const width = Math.ceil(Math.max(...boxes.map((box) => box.right)) + MARGIN - left);
  const height = Math.ceil(Math.max(...boxes.map((box) => box.bottom)) + MARGIN - top);
  /** @param {Element | Range} piece @returns {Rect} */
  const place = (piece) => {
    const { x, y, right, bottom } = piece.getBoundingClientRect();
    return { x0: x - left, x1: right - left, y0: y - top, y1: bottom - top };
  };

  const page = { x0: 0, x1: width, y0: 0, y1: height };
  const projection = new Projection(page, { width, height }, [0, 0, 0, 0]);
  const current = whole && narration.current;
  const shapes = [
    ...(current ? [patch(place(current), theme.color("trial"), 0.22)] : []),
    ...(landscape.shades[1].hidden ? [] : shades(place(landscape.shades[1]), theme, run)),
  ];
  /** @type {Layer[]} */
  const layers = views
    .flatMap(({ legend }) => [...legend.root.querySelectorAll("canvas")])
    .map((canvas) => {
      const { x0, x1, y0, y1 } = place(canvas);
      return { canvas, rect: { x0, x1, y0: height - y1, y1: height - y0 }, alpha: 1 };
    });
  const pictures = views.flatMap(({ surface: { shown, root } }) =>
    shown ? [{ picture: shown.picture, x: place(root).x0, y: place(root).y0 }] : [],
  );
  /** The pseudo-code may be only a window on its lines. @param {Element} each */
  const inView = (each) => {
    const { y0, y1 } = place(each);
    return linesIn(each, place).filter(({ y, size }) => y - 0.7 * size >= y0 && y <= y1);
  };
  pictures.unshift({ picture: { projection, shapes, layers }, x: 0, y: 0 });
  return { width, height, theme, pictures, lines: parts.flatMap(inView) };
}

/** @param {Rect} rect @param {string} color */
const patch = (rect, color, fill = 1) => lines([cornersOf(rect)], color, { width: 0, fill });

/** The key to the landscape's shades. @param {Rect} rect @param {Theme} theme @param {Run} run */
function shades(rect, theme, { backdrop }) {
  const bands = Array.from({ length: 8 }, (_, k) => {
    const hex = shadeAt(theme.shadesOf(backdrop), k / 7).map((c) =>
      Math.round(c).toString(16).padStart(2, "0"),
    );
    return patch({ ...rect, x0: rect.x0 + ((rect.x1 - rect.x0) * k) / 8 }, `#${hex.join("")}`);
  });
  return [...bands, lines([cornersOf(rect)], theme.faint)];
}

/** The lines of text in an element, as the page has wrapped them. */
/** @param {Element} root @param {(piece: Element | Range) => Rect} place @returns {Line[]} */
function linesIn(root, place) {
  if (root.matches(".so-surface, [hidden], .so-button")) return [];
  const { fontSize, fontWeight: weight, color } = getComputedStyle(root);
  const [size, range] = [Number.parseFloat(fontSize), new Range()];
  /** @type {Line[]} */
  const found = [];
  /** Words that follow each other on a line make one text. @param {Line} next */
  const add = (next) => {
    const line = found.at(-1);
    const gap = line ? next.x - line.x - line.width : size;
    if (line && Math.abs(line.y - next.y) < size / 2 && Math.abs(gap) < 0.7 * size) {
      line.text += (gap > 1 ? " " : "") + next.text;
      line.width = next.x + next.width - line.x;
    } else found.push(next);
  };
  for (const node of root.childNodes) {
    if (node instanceof Element) for (const line of linesIn(node, place)) add(line);
    else {
      for (const { 0: text, index } of (node.textContent ?? "").matchAll(/\S+/g)) {
        range.setStart(node, index);
        range.setEnd(node, index + text.length);
        const { x0, x1, y0, y1 } = place(range);
        add({ text, x: x0, y: (y0 + y1) / 2 + 0.33 * size, width: x1 - x0, size, weight, color });
      }
    }
  }
  return found;
}

/** Fits the sheet to the canvas. @param {HTMLCanvasElement} canvas @param {Sheet} sheet */
export function paintSheet(canvas, { width, height, theme, pictures, lines }) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const scale = Math.min(canvas.width / width, canvas.height / height);
  pen.resetTransform();
  pen.fillStyle = theme.paper;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  for (const { picture, x, y } of pictures) {
    pen.setTransform(scale, 0, 0, scale, scale * x, scale * y);
    paint(pen, picture, theme);
  }
  pen.setTransform(scale, 0, 0, scale, 0, 0);
  for (const { text, x, y, width, size, weight, color } of lines) {
    pen.font = `${weight} ${size}px ${theme.font}`;
    pen.fillStyle = color;
    pen.fillText(text, x, y, width + 1);
  }
}

/** @param {any} Plotly @param {Sheet} sheet */
export async function svgOf(Plotly, { width, height, theme, pictures, lines }) {
  const svg = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  svg.append(svgElement("rect", { width, height, fill: theme.paper }));
  for (const { picture, x, y } of pictures) {
    const figure = figureOf({ ...picture, readout: undefined }, theme);
    const options = { format: "svg", imageDataOnly: true, ...picture.projection.size };
    const drawn = await Plotly.toImage(figure, options);
    const { documentElement } = new DOMParser().parseFromString(drawn, "image/svg+xml");
    svg.append(svgElement("g", { transform: `translate(${x} ${y})` }, documentElement));
  }
  for (const { text, x, y, width, size, weight, color } of lines) {
    // Whoever opens the file may lack our font, so each line says how long it is.
    const fit = { textLength: width, lengthAdjust: "spacingAndGlyphs" };
    const font = { "font-family": theme.font, "font-size": size, "font-weight": weight };
    svg.append(svgElement("text", { x, y, fill: color, ...font, ...fit }, text));
  }
  return new XMLSerializer().serializeToString(svg);
}
