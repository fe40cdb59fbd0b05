/** Starts a page of the site, as `pages.py` writes it. */
import { mount } from "../player/index.js";
import { boardOf, payloadOf } from "./files.js";
import { LessonPage } from "./lesson.js";
import { makeTabs } from "./tabs.js";
import { startWorkbench } from "./write_it.js";

const data = JSON.parse(document.getElementById("data")?.textContent ?? "{}");
const [stage, glimpse, tabs] = ["stage", "glimpse", "tabs"].map((id) =>
  document.getElementById(id),
);

/** @template {{refresh(): void}} Shown @param {Shown} shown */
function followTheme(shown) {
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => shown.refresh());
  return shown;
}

if (data.packs) followTheme(startWorkbench(data));
if (data.lessons) followTheme(new LessonPage(data));
else if (tabs) makeTabs(tabs)();
else if (stage && glimpse) {
  payloadOf(data.glimpse)
    .then((payload) => mount(glimpse, payload, { bare: true }))
    .then(({ player }) => followTheme(player).loop());
  boardOf(data.map).then((board) => {
    board.choose = (href) => location.assign(href);
    stage.append(board.root);
    followTheme(board).refresh();
  });
}
