/** Answers each line of cases on standard input as the player would. Numbers go as text, to keep NaN. */
import { createInterface } from "node:readline";
import { cropped } from "../../stochopt/player/core/cropping.js";
import { evaluate } from "../../stochopt/player/core/expression.js";
import { placeMarks, tensorsOf } from "../../stochopt/player/core/geometry.js";
import { graphs } from "../../stochopt/player/core/graphs.js";
import { wholeRun } from "../../stochopt/player/core/pace.js";
import { find, nameOf } from "../../stochopt/player/core/place.js";
import { Quiz } from "../../stochopt/player/core/quiz.js";
import { Run } from "../../stochopt/player/core/run.js";
import { standings } from "../../stochopt/player/core/standings.js";
import { number } from "../../stochopt/player/core/wording.js";
import { overview } from "../../stochopt/player/shell/overview.js";
import { Target } from "../../stochopt/player/tools/target.js";

const floats = (texts) => Float64Array.from(texts, (text) => +text.replace("inf", "Infinity"));

/** The frame, second, title and sentence of each fast beat of Play. */
function overviews(run) {
  let title = null;
  return wholeRun(run, 0).flatMap(({ index, at, read }) => {
    const words = read ? [] : overview(run.frame(index), title);
    [title] = words;
    return read ? [] : [[index, at, ...words]];
  });
}

const TASKS = {
  cropped: ([placed, rect]) => cropped(placed, rect).map(({ paths }) => paths),
  number: ([text, digits]) => number(floats([text])[0], digits),
  standings: ([runners, clock]) => {
    const { headline, reason } = standings(runners, clock, "evaluations");
    return `${headline} ${reason}`.trim();
  },
  expression: ([tree, x, y]) => [...evaluate(tree, floats(x), floats(y), {})].map(String),
  layers: async ([payload, index, x, y]) => {
    const run = await Run.open(payload);
    const frame = run.frame(index + 1);
    return payload.layers.map(({ tree }) => [...evaluate(tree, floats(x), floats(y), frame)]);
  },
  graphs: async (payload) => {
    const run = await Run.open(payload);
    const frame = run.frame(run.length);
    const drawn = run.chartsAt("stage")[0].marks.filter((mark) => mark.tree);
    return drawn.map((mark) => graphs(mark, tensorsOf(mark, frame)).flat());
  },
  questions: async (payload) => {
    const quiz = new Quiz(await Run.open(payload));
    const all = Array.from({ length: quiz.run.length }, (_, k) => quiz.about(k) ?? []).flat();
    return all.map(({ index, point, among, choices }) => {
      const target = point && new Target(quiz.run.frame(index - 1), point, among);
      return { index, choices, fair: !target || target.fair };
    });
  },
  run: async ([payload, indices, places]) => {
    const run = await Run.open(payload);
    const frames = indices.map((index) => {
      const frame = run.frame(index);
      const placed = placeMarks({ frame, from: null, t: 1 });
      const labels = placed.map(({ mark }) => mark.label ?? "");
      const words = [frame.shot.title, frame.shot.sentence, ...labels];
      return [words.map((each) => frame.fill(each)), placed.map(({ paths }) => paths.flat())];
    });
    return {
      frames,
      places: places.map(([place, after]) => find(run, place, after)),
      names: indices.map((index) => nameOf(run, index)),
      beats: wholeRun(run, 0),
      overviews: overviews(run),
    };
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const [task, cases] = JSON.parse(line);
  const answers = Promise.all(cases.map(async (each) => TASKS[task](each)));
  console.log(JSON.stringify(await answers.catch((error) => error.stack)));
}
