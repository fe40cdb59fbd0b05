/** The buttons, the scrubber and the keys. */
/** @import { Landscape } from "../views/landscape.js" */
/** @import { Frame } from "../core/run.js" */
/** @import { Transport } from "../core/transport.js" */

import { mix } from "../core/projection.js";
import { AUTO, PACES, SPEEDS } from "../core/transport.js";
import { button, element, icon, part, press, setText } from "../draw/dom.js";
import { Menu } from "./menu.js";

const ICONS = {
  start: "M5 5h2.5v14H5zM19 5v14L9 12z",
  back: "M15.5 4.5l1.8 1.8L11.6 12l5.7 5.7-1.8 1.8L8 12z",
  forward: "M8.5 4.5L6.7 6.3 12.4 12l-5.7 5.7 1.8 1.8L16 12z",
  end: "M16.5 5H19v14h-2.5zM5 5v14l10-7z",
  play: "M7 4.5v15L19.5 12z",
  pause: "M6.5 5h4v14h-4zM13.5 5h4v14h-4z",
};
/** @type {Record<string, number[]>} How far right and up each arrow key points. */
export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
/** Controls that have their own use for the keys. */
const KEEPS_KEYS =
  "input, textarea, select, [contenteditable], [role=slider], [role=tab], [role=listbox], " +
  "[role=combobox], [role=radio], [role=menu], [role=dialog], [role=grid]";

export class Controls {
  /** @param {Transport} transport @param {Landscape} landscape */
  constructor(transport, landscape) {
    this.transport = transport;
    this.landscape = landscape;
    const jump = (/** @type {number} */ index) => {
      transport.playing = false;
      transport.seek(index);
    };
    /** @type {Record<string, () => void>} */
    this.keys = {
      " ": () => transport.set({ playing: !transport.playing }),
      ArrowLeft: () => transport.step(-1),
      ArrowRight: () => transport.step(1),
      Home: () => jump(0),
      End: () => jump(Number.POSITIVE_INFINITY),
      "+": () => this.#look(0.5, [0, 0]),
      "=": () => this.#look(0.5, [0, 0]),
      "-": () => this.#look(2, [0, 0]),
    };
    this.play = button("Play", this.keys[" "]);
    this.play.classList.add("so-play");
    this.scrubber = slider("Position in the run", jump);
    this.speed = slider("Speed", (k) => transport.set({ speed: SPEEDS[k] }));
    this.speed.max = `${SPEEDS.length - 1}`;
    this.speedText = element("span");
    this.pace = element("select", { class: "so-button", "aria-label": "Pace" });
    this.pace.title = "Auto starts slowly and reaches the end. The others also size a step.";
    this.pace.addEventListener("change", () => {
      transport.set({ pace: PACES.indexOf(this.pace.value) });
    });
    this.follow = button("Follow", () => landscape.follow(!landscape.follows));
    this.follow.title = "Keep the search in view as it closes in";
    this.solid = button("3-D", () => landscape.showSolid(!landscape.solid.on));
    this.whole = button("Whole box", () => landscape.zoomTo(null));
    this.events = element("select", { class: "so-button", "aria-label": "Jump to the next event" });
    this.events.addEventListener("change", () => this.#jumpToEvent());
    this.counts = part("counts");
    /** While a prediction is open, the count of the best must not give the answer away. */
    this.withholds = false;
    this.menu = new Menu();
    /** Where further buttons go. */
    this.tools = this.menu.items;
    this.whole.classList.add("so-whole");
    landscape.root.append(this.whole);

    const moves = part(
      "moves",
      button("Go to the start", this.keys.Home, icon(ICONS.start)),
      button("Step back", this.keys.ArrowLeft, icon(ICONS.back)),
      this.play,
      button("Step forward", this.keys.ArrowRight, icon(ICONS.forward)),
      button("Go to the end", this.keys.End, icon(ICONS.end)),
    );
    const speed = element("label", { class: "so-speed" }, this.speedText, this.speed);
    this.tools.append(speed, this.events, this.follow, this.solid);
    this.ends = part("moves", this.pace, this.menu.root);
    this.root = part("controls", moves, part("place", this.counts, this.scrubber), this.ends);
  }

  load() {
    const { run } = this.transport;
    const names = [...new Set(run.payload.shots.flatMap(({ event }) => event ?? []))].sort();
    const options = names.map((name) => element("option", { value: name }, name));
    this.events.replaceChildren(element("option", { value: "" }, "Jump to next…"), ...options);
    const paces = ["Operator", "Trial", run.payload.units[1].replace(/^./, (c) => c.toUpperCase())];
    const pace = (/** @type {number} */ k) =>
      element("option", { value: PACES[k] }, `Pace: ${paces[k] ?? "Auto"}`);
    this.pace.replaceChildren(...[AUTO, 0, 1, 2].map(pace));
    this.events.hidden = !names.length;
    this.follow.hidden = !run.payload.follow.length;
    this.scrubber.max = `${run.length - 1}`;
  }

  show() {
    const { frame, playing, pace, speed, run } = this.transport;
    const name = playing ? "Pause" : "Play";
    if (this.play.dataset.name !== name) {
      this.play.dataset.name = name;
      this.play.replaceChildren(icon(playing ? ICONS.pause : ICONS.play), name);
    }
    this.scrubber.value = `${frame.index}`;
    this.speed.value = `${SPEEDS.indexOf(speed)}`;
    setText(this.speedText, `Speed ${speed}×`);
    if (this.pace.value !== PACES[pace]) this.pace.value = PACES[pace];
    press(this.follow, this.landscape.follows);
    press(this.solid, this.landscape.solid.on);
    this.solid.hidden = !run.shaded;
    this.solid.disabled = this.landscape.hidden;
    this.scrubber.ariaValueText = `Frame ${frame.index} of ${run.length - 1}`;
    this.speed.ariaValueText = `${speed}×`;
    this.whole.hidden = !this.landscape.chosen;
    const [evaluations, generation] = run.payload.units;
    const counts = [
      `${frame.evaluations.toLocaleString("en")} ${frame.evaluations === 1 ? evaluations.slice(0, -1) : evaluations}`,
      !run.payload.source && `${generation} ${frame.number("generation").toLocaleString("en")}`,
      this.#best(frame),
    ];
    setText(this.counts, counts.filter(Boolean).join(" · "));
  }

  /** The picture's best point moves only with the verdict, a frame after the evaluation. */
  /** @param {Frame} frame */
  #best(frame) {
    const { tape, payload } = frame.run;
    const { variable, template } = payload.score;
    if (variable !== "f_best")
      return Number.isFinite(frame.number(variable)) && frame.fill(template);
    const fresh = frame.index > 0 && tape.count("f_trial", frame.index - 1) < frame.evaluations;
    const waits = fresh && !tape.stops[frame.index];
    const name = waits && !this.withholds && frame.number("improved") ? "f_trial" : "f_best";
    const previous = waits && this.withholds ? "previous " : "";
    return Number.isFinite(frame.number(name)) && frame.fill(`${previous}best {${name}:value}`);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    const way = event.shiftKey && ARROWS[event.key];
    const action = way ? () => this.#look(1, way) : this.keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const ours = target === this.scrubber || (target === this.speed && event.key === " ");
    if (!ours && target.closest(KEEPS_KEYS)) return;
    if (event.key === " " && target.closest("button, summary")) return;
    event.preventDefault();
    action();
  }

  /** Zooms, and moves the view or turns the surface. @param {number} factor @param {number[]} way */
  #look(factor, [right, up]) {
    const { landscape } = this;
    if (landscape.solid.on && factor === 1) return landscape.rotate(0.15 * right, 0.1 * up);
    if (!landscape.camera) return;
    const { x0, x1, y0, y1 } = landscape.camera.target;
    const [x, y] = [mix(x0, x1, 0.5 + 0.2 * right), mix(y0, y1, 0.5 + 0.2 * up)];
    const [dx, dy] = [(factor * (x1 - x0)) / 2, (factor * (y1 - y0)) / 2];
    landscape.zoomTo({ x0: x - dx, x1: x + dx, y0: y - dy, y1: y + dy });
  }

  /** Goes to the next event of the chosen kind, and from the last one round to the first. */
  #jumpToEvent() {
    const { transport } = this;
    const { payload, tape } = transport.run;
    const name = this.events.value;
    const wanted = (/** @type {number} */ at) => payload.shots[tape.shots[at]].event === name;
    const next = transport.find(transport.frame.index, 1, wanted);
    const found = next < 0 ? transport.find(-1, 1, wanted) : next;
    this.events.value = "";
    this.menu.show(false);
    this.events.closest("section")?.focus({ preventScroll: true });
    transport.playing = false;
    if (found >= 0) transport.seek(found);
  }
}

/** @param {string} name @param {(value: number) => void} onInput */
function slider(name, onInput) {
  const input = element("input", { type: "range", min: 0, step: 1, "aria-label": name });
  input.addEventListener("input", () => onInput(input.valueAsNumber));
  return input;
}
