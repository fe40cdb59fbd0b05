/** Many runs at a glance: a dot for each. */
/** @import { Evidence, Row } from "./types.js" */
import { number } from "../core/wording.js";
import { element, part } from "../draw/dom.js";

/** @param {Evidence | undefined} evidence undefined while the runs are being made */
export function evidenceOf(evidence) {
  if (!evidence) return [part("chart-title", "Making the runs…")];
  const all = evidence.rows.flatMap(({ values }) => values ?? []);
  const range = [Math.min(...all), Math.max(...all)];
  const scale = all.length
    ? [part("scale", ...range.map((end) => element("span", {}, number(end))))]
    : [];
  return [
    part("chart-title", evidence.title),
    ...evidence.rows.map((row) => rowOf(row, range)),
    ...scale,
  ];
}

/** @param {Row} row @param {number[]} range */
function rowOf({ name, figure, cost, found = 0, runs = 0, values }, [low, high]) {
  const dots = values
    ? values.map((value) =>
        element("i", { style: `left: ${(100 * (value - low)) / (high - low || 1)}%` }),
      )
    : Array.from({ length: runs }, (_, k) => element("i", k < found ? {} : { class: "so-missed" }));
  const strip = part(values ? "strip" : "tally", ...dots);
  strip.ariaHidden = "true";
  const words = [element("span", {}, name), element("b", {}, figure)];
  return part("sample", ...words, strip, ...(cost ? [element("small", {}, cost)] : []));
}
