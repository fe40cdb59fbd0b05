/** What a stop does to the player: go to its place, light its marks, and play on. */
/** @import { Mark } from "../core/types.js" */
/** @import { Frame } from "../core/run.js" */
/** @import { Player } from "../shell/player.js" */
/** @import { Tools } from "../index.js" */
/** @import { Stop } from "./types.js" */
import { find } from "../core/place.js";

export class Stage {
  /** @param {Player} player @param {Tools} tools */
  constructor(player, { predictor, hide, layer, sliders }) {
    this.sliders = sliders;
    this.layer = layer;
    this.hide = hide;
    this.player = player;
    this.predictor = predictor;
    /** @type {Frame | null} Where the stop opens; null if the run has no such place. */
    this.first = null;
    /** @type {Frame | null} Where it ends. */
    this.last = null;
    /** The place that this run does not have. */
    this.missing = "";
  }

  /** Finds the stop's places in the run on show. @param {Stop} stop */
  locate({ at, to, predicts }) {
    const { run } = this.player;
    const first = find(run, at);
    const asked = first === null ? null : first + Number(predicts);
    const last = asked !== null && to ? find(run, to, asked) : asked;
    this.missing = first === null ? at.text : last === null ? (to?.text ?? "") : "";
    [this.first, this.last] = [first, last].map((at) => (at === null ? null : run.frame(at)));
  }

  /** @param {string} view @param {(() => void) | null} onAnswer to put the method's own question */
  open(view, onAnswer) {
    const { transport, landscape } = this.player;
    if (this.predictor.on) this.predictor.switch(false);
    transport.set({ playing: false });
    landscape.follow(!view);
    this.layer(view);
    landscape.showSolid(view === "3-D" && Boolean(this.player.run.backdrop));
    this.hide(view === "hidden landscape" && Boolean(this.player.run.backdrop));
    if (this.first) transport.seek(this.first.index, 450);
    if (this.first && onAnswer) this.predictor.switch(true, onAnswer);
  }

  play() {
    const { transport } = this.player;
    if (!this.first || !this.last) return;
    if (this.arrived || this.strayed) transport.seek(this.first.index);
    transport.playTo(this.last.index);
  }

  skip() {
    this.player.transport.playing = false;
    this.player.transport.seek(this.last?.index ?? 0);
  }

  get arrived() {
    return Boolean(this.last && this.player.transport.frame.index >= this.last.index);
  }

  /** The picture is not one that the stop speaks of. */
  get strayed() {
    const { index } = this.player.transport.frame;
    return Boolean(
      this.first && this.last && (index < this.first.index || index > this.last.index),
    );
  }

  /** @param {string[][]} light */
  light(light) {
    const { player } = this;
    const named = light.filter(([what]) => what === "mark").map(([, name]) => name);
    const lit = (/** @type {Mark} */ { legend, label, role }) =>
      named.some((name) => [legend, label, role].includes(name));
    // A prediction must not be made harder, or easier, by what is faint.
    player.landscape.dims = (mark) =>
      named.length > 0 && !lit(mark) && !this.strayed && !this.predictor.question;
    player.root.dataset.light = light.map(([what]) => what).join(" ");
    player.restage();
  }

  close() {
    if (this.predictor.once) this.predictor.switch(false);
    if (this.first) this.layer("");
    this.first = this.last = null;
    this.light([]);
  }
}
