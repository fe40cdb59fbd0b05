/** Saves the frame on show as a picture, or the playback as a video. */
/** @import { Player } from "../shell/player.js" */
import { button, element, part, popover, setText } from "../draw/dom.js";
import { paintSheet, sheetOf, svgOf } from "./sheet.js";

/** In the order in which slide programs like them. */
const VIDEO_TYPES = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm", "video/mp4"];
const LONGEST_VIDEO_S = 120;
/** The last frame stays for this long, to be read. */
const HOLD_MS = 1000;

/** For a player with no Export tab around it. @param {Player} player */
export function addSaving(player) {
  const card = popover(
    "Save",
    savePanel(() => player),
  );
  player.controls.tools.append(button("Save…", () => card.togglePopover(true)));
  player.root.append(card);
}

/** @param {() => Player} current gives the player, which a page may mount after the panel */
export function savePanel(current) {
  const whole = element("input", { type: "checkbox", checked: "" });
  const note = element("p", { "aria-live": "polite" });
  /** @param {string} name @param {(player: Player) => Promise<Blob>} make */
  const saver = (name, make) =>
    button(name, async () => {
      try {
        const player = current();
        const [{ name: method }, { index }] = [player.run.payload, player.transport.frame];
        const blob = await make(player);
        const ending = blob.type.split(/[/+;]/)[1];
        const file = `${method.toLowerCase().replace(/[^\p{L}\d]+/gu, "-")}-${index}.${ending}`;
        const href = URL.createObjectURL(blob);
        element("a", { href, download: file }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
        setText(note, `Saved ${file}.`);
      } catch (error) {
        setText(note, `Nothing was saved. ${/** @type {Error} */ (error).message}`);
      }
    });

  const png = saver("Frame as PNG", async (player) => {
    const canvas = canvasFor(player, whole.checked, 2);
    return new Promise((done, failed) =>
      canvas.toBlob((blob) => (blob ? done(blob) : failed(new Error("The picture is too large.")))),
    );
  });
  const svg = saver("Frame as SVG", async (player) => {
    const sheet = sheetOf(player, whole.checked);
    return new Blob([await svgOf(await player.settings.plotly?.(), sheet)], {
      type: "image/svg+xml",
    });
  });
  svg.hidden = Boolean(current()) && !current().settings.plotly;
  const video = saver("Record a video", (player) => {
    const film = record(player, whole.checked);
    // If it could not start, the panel stays in view to say why.
    if (player.root.classList.contains("so-records")) {
      /** @type {HTMLElement | null} */ (video.closest(":popover-open"))?.hidePopover();
      player.root.scrollIntoView({ block: "nearest" });
      player.root.focus({ preventScroll: true });
    }
    return film;
  });
  const option = element("label", {}, whole, "With the words and charts");
  return part("save", part("tools", png, svg, video, option), note);
}

/** @param {Player} player @param {boolean} whole @param {number} scale */
function canvasFor(player, whole, scale) {
  const sheet = sheetOf(player, whole);
  // Video encoders want even sides.
  const [width, height] = [sheet.width, sheet.height].map(
    (side) => 2 * Math.ceil((scale * side) / 2),
  );
  const canvas = element("canvas", { width, height });
  paintSheet(canvas, sheet);
  return canvas;
}

/** Plays from the frame on show, and records until playback stops. */
/** @param {Player} player @param {boolean} whole */
async function record(player, whole) {
  const { transport, root } = player;
  const mimeType = VIDEO_TYPES.find((type) => window.MediaRecorder?.isTypeSupported(type));
  if (!mimeType) throw new Error("This browser cannot record video.");
  if (root.classList.contains("so-records")) throw new Error("A video is being recorded already.");
  const canvas = canvasFor(player, whole, Math.min(2, 1600 / sheetOf(player, whole).width));
  const stream = canvas.captureStream(30);
  const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: 6e6 });
  /** @type {Blob[]} */
  const chunks = [];
  recorder.addEventListener("dataavailable", ({ data }) => chunks.push(data));
  const stopped = new Promise((done) => recorder.addEventListener("stop", done));
  recorder.start();
  root.classList.add("so-records");
  transport.set({ playing: true });
  // The opening frame is part of the film, so the first step waits its turn.
  transport.due = performance.now() + 1000 / transport.rate;

  let end = performance.now() + 1000 * LONGEST_VIDEO_S;
  while (performance.now() < end && root.isConnected) {
    if (!transport.playing) end = Math.min(end, performance.now() + HOLD_MS);
    paintSheet(canvas, sheetOf(player, whole));
    await new Promise(requestAnimationFrame);
  }
  transport.set({ playing: false });
  root.classList.remove("so-records");
  recorder.stop();
  await stopped;
  for (const track of stream.getTracks()) track.stop();
  const blob = new Blob(chunks, { type: mimeType });
  if (!blob.size) throw new Error("The browser's video encoder gave no data.");
  return blob;
}
