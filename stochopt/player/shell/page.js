/** Starts the player in a page of its own, as `page.py` writes it. */

import { mount, unpackPlotly } from "../index.js";

const textOf = (/** @type {string} */ id) => document.getElementById(id)?.textContent ?? "";

/** @type {Promise<any> | undefined} */
let plotly;

const asked = Number(new URLSearchParams(location.hash.slice(1)).get("frame"));
mount(document.querySelector("main") ?? document.body, JSON.parse(textOf("run")), {
  alone: true,
  keys: document,
  frame: Number.isInteger(asked) ? asked : 0,
  plotly: textOf("plotly") ? () => (plotly ??= unpackPlotly(textOf("plotly"))) : undefined,
}).then(({ player }) => {
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => player.refresh());
});
