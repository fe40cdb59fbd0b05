/** A picture as a Plotly figure, which is how it is shown at rest. */
/** @import { Axis, Picture, Shape, Text } from "../core/types.js" */
/** @import { Projection } from "../core/projection.js" */
/** @import { Theme } from "./theme.js" */
import { DASH, OPEN_WIDTH, titlePlace } from "./painter.js";
import { translucent } from "./theme.js";

/** Plotly reads a little HTML, and users' text must stay text. @param {string} text */
export const plain = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** @param {Picture} picture @param {Theme} theme */
export function figureOf(picture, theme) {
  const { projection, shapes, layers = [], axes, readout } = picture;
  const { view, size, left, top, width, height } = projection;
  const texts = shapes.filter((shape) => shape.type === "text");
  const data = [
    ...(readout ? [valuesTrace(readout())] : []),
    ...shapes.flatMap((shape) => traceOf(shape, picture)),
    ...(texts.length ? [textTrace(texts, projection, theme)] : []),
  ];
  const layout = {
    ...size,
    margin: {
      l: left,
      t: top,
      r: size.width - left - width,
      b: size.height - top - height,
      autoexpand: false,
    },
    font: { family: theme.font, size: theme.tickSize, color: theme.muted },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    showlegend: false,
    hovermode: "closest",
    hoverdistance: 10,
    hoverlabel: { bgcolor: theme.paper, bordercolor: theme.muted, font: { color: theme.ink } },
    modebar: {
      bgcolor: translucent(theme.paper, 0.85),
      color: theme.muted,
      activecolor: theme.ink,
    },
    xaxis: axisOf(axes?.x, [view.x0, view.x1], axes?.grid, theme),
    yaxis: axisOf(axes?.y, [view.y0, view.y1], axes?.grid, theme),
    annotations: axes ? titles(axes, projection, theme) : [],
    images: layers.map(({ canvas, url, rect, alpha }) => ({
      source: url?.() ?? canvas.toDataURL(),
      xref: "x",
      yref: "y",
      x: rect.x0,
      y: rect.y1,
      sizex: rect.x1 - rect.x0,
      sizey: rect.y1 - rect.y0,
      sizing: "stretch",
      layer: "below",
      opacity: alpha,
    })),
  };
  return { data, layout };
}

/** The landscape's values, for hovering over. @param {{name: string}} grid */
const valuesTrace = ({ name, ...grid }) => ({
  type: "heatmap",
  name: "landscape",
  ...grid,
  opacity: 0,
  zsmooth: "fast",
  showscale: false,
  hoverongaps: false,
  hovertemplate: `${plain(name)}(%{x:.5~g}, %{y:.5~g}) = %{z:.5~g}<extra></extra>`,
});

/** @param {Shape} shape @param {Picture} picture @returns {object[]} */
function traceOf(shape, { projection, describe }) {
  if (shape.type === "text") return [];
  /** @type {(number | null)[][]} */
  const [x, y] = [[], []];
  for (const path of shape.type === "dots" ? [shape.xy] : shape.paths) {
    if (x.length) for (const list of [x, y]) list.push(null);
    for (let k = 0; k < path.length; k += 2) {
      x.push(projection.fromX(path[k]));
      y.push(projection.fromY(path[k + 1]));
    }
  }
  const { color, alpha } = shape;
  const common = { type: "scatter", x, y, opacity: alpha, hoverinfo: "skip" };
  if (shape.type === "lines") {
    const dash = shape.dash ? DASH.map((length) => `${length}px`).join() : "solid";
    const fill = shape.fill ? { fill: "toself", fillcolor: translucent(color, shape.fill) } : {};
    const line = { color, width: shape.width, dash, simplify: false };
    return [{ ...common, mode: "lines", line, ...fill }];
  }
  const { symbol, size, edge, name } = shape;
  const width = symbol.endsWith("-open") ? OPEN_WIDTH : Number(Boolean(edge));
  const marker = { symbol, size, color, line: { color: edge ?? color, width } };
  const hover = describe && {
    hoverinfo: "text",
    hovertext: x.map((across, k) => plain(`${name}  ${describe(across ?? 0, y[k] ?? 0)}`)),
  };
  return [{ ...common, mode: "markers", name: plain(name), marker, ...hover }];
}

/** @param {Text[]} texts @param {Projection} projection @param {Theme} theme */
function textTrace(texts, projection, theme) {
  const halo = [
    "1px 1px",
    "-1px 1px",
    "1px -1px",
    "-1px -1px",
    "0 1px",
    "0 -1px",
    "1px 0",
    "-1px 0",
  ];
  return {
    type: "scatter",
    mode: "text",
    name: "labels",
    x: texts.map(({ x }) => projection.fromX(x)),
    y: texts.map(({ y }) => projection.fromY(y)),
    text: texts.map(({ text }) => plain(text)),
    textfont: {
      size: texts.map(({ size }) => size),
      color: texts.map(({ color }) => color),
      weight: 600,
      shadow: halo.map((offset) => `${offset} 1px ${theme.paper}`).join(),
    },
    hoverinfo: "skip",
  };
}

/**
 * @param {Axis | undefined} axis @param {number[]} range @param {boolean | undefined} grid
 * @param {Theme} theme
 */
const axisOf = (axis, range, grid, theme) => ({
  type: "linear",
  range,
  visible: Boolean(axis),
  ticks: "",
  tickmode: "array",
  tickvals: axis?.at,
  ticktext: axis?.text,
  tickangle: axis?.turned ? -90 : 0,
  ticklabelstandoff: 3,
  ticklabeloverflow: "allow",
  showgrid: Boolean(grid),
  gridcolor: theme.faint,
  zeroline: false,
});

/** @param {{x: Axis, y: Axis}} axes @param {Projection} projection @param {Theme} theme */
function titles(axes, projection, theme) {
  const named = /** @type {const} */ (["x", "y"]).filter((which) => axes[which].title);
  return named.map((which) => {
    const [across, down] = titlePlace(which, axes[which], projection, theme);
    const { title } = axes[which];
    return {
      text: plain(title),
      xref: "paper",
      yref: "paper",
      x: (across - projection.left) / projection.width,
      y: 1 - (down - projection.top) / projection.height,
      xanchor: "center",
      yanchor: "middle",
      textangle: which === "y" && title.length > 1 ? -90 : 0,
      showarrow: false,
    };
  });
}
