/** Draws the charts of a report, as `document.py` writes it. Each can be saved as SVG. */

import { inflated } from "../../player/core/tape.js";

const textOf = (/** @type {string} */ id) => document.getElementById(id)?.textContent ?? "";
const LOOK = {
  font: { family: "Helvetica, Arial, sans-serif", color: "#1b2530" },
  xaxis: { gridcolor: "#e3e7eb" },
  yaxis: { gridcolor: "#e3e7eb" },
};

/** @returns {Promise<any>} */
async function unpackPlotly() {
  const code = await inflated(textOf("plotly")).blob();
  const src = URL.createObjectURL(new Blob([code], { type: "text/javascript;charset=utf-8" }));
  await new Promise((onload) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload }));
  });
  return Reflect.get(window, "Plotly");
}

/** @param {any} Plotly @param {HTMLElement} place @param {{data: any[], layout: any}} figure */
async function draw(Plotly, place, { data, layout }) {
  const size = { width: 520, height: layout.height };
  const whole = { data, layout: { ...layout, template: { layout: LOOK } } };
  // A picture scales with the page and with the paper, and is the very file that is saved.
  const src = await Plotly.toImage(whole, { format: "svg", ...size });
  const heading = place.closest("section")?.querySelector("h3")?.textContent ?? "";
  const alt = `${heading} ${layout.title.text}`.trim();
  const download = `${alt.replace(/[^\p{L}\p{N}]+/gu, "-")}.svg`;
  place.append(
    Object.assign(new Image(), { src, alt }),
    Object.assign(document.createElement("a"), { href: src, download, textContent: "Save as SVG" }),
  );
}

unpackPlotly().then(async (Plotly) => {
  const figures = JSON.parse(textOf("figures"));
  for (const [index, place] of document.querySelectorAll("figure").entries()) {
    await draw(Plotly, place, figures[index]);
    await new Promise((resume) => setTimeout(resume)); // the reader can scroll meanwhile
  }
});
