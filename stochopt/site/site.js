/** Starts a page of the site, as `pages.py` writes it. */
import { inflated } from "../player/core/tape.js";
import { makeBoard, mount } from "../player/index.js";
import { payloadOf, plotly } from "./files.js";
import { startLabTour } from "./lab.js";
import { LessonPage } from "./lesson.js";
import { shareProgress } from "./progress.js";
import { Tabs } from "./tabs.js";
import { startWorkbench } from "./write_it.js";

const data = JSON.parse(document.getElementById("data")?.textContent ?? "{}");
const [stage, glimpse, tabs, drawer] = ["stage", "glimpse", "tabs", "drawer"].map((id) =>
  document.getElementById(id),
);

/** @template {{refresh(): void}} Shown @param {Shown} shown */
function followTheme(shown) {
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => shown.refresh());
  return shown;
}

const shared = shareProgress();
const narrow = matchMedia("(max-width: 800px)");
narrow.onchange = () => drawer?.toggleAttribute("open", !narrow.matches);
drawer?.toggleAttribute("open", !narrow.matches);

// A lecturer's tour has its own place in the course, and so its own Previous and Next.
const tour = CSS.escape(new URLSearchParams(location.search).get("of") ?? "");
const neighbours = document.querySelector(`header > [data-of="${tour}"]`);
if (neighbours) document.querySelector('header > [data-of=""]')?.replaceWith(neighbours);
if (neighbours instanceof HTMLElement) neighbours.dataset.of = "";

if (data.packs) followTheme(startWorkbench(data));
if (data.lab) followTheme(startLabTour(data.lab));
if (data.views && tabs) {
  const below = new Tabs(tabs);
  const unpacking = inflated(data.views).json();
  unpacking.then((views) => {
    Reflect.set(document.body, "lesson", followTheme(new LessonPage({ ...data, views }, below)));
  });
} else if (tabs) new Tabs(tabs).show();
else if (stage && glimpse) {
  payloadOf(data.glimpse)
    .then((payload) => mount(glimpse, payload, { bare: true }))
    .then(({ player }) => followTheme(player).loop());
  const { kind, runs, details } = data.map;
  Promise.all([Promise.all(runs.map(payloadOf)), shared]).then(async ([payloads]) => {
    const board = await makeBoard(kind, payloads, details, plotly);
    board.choose = (href) => location.assign(href);
    stage.append(board.root);
    followTheme(board).refresh();
  });
}
