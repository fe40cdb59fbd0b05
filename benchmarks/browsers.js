/** What `browsers.py` does in each page. It returns the faults that it has found. */
/**
 * On the page Write it: a mistake, its finding, an endless loop, a pass, and the sandbox.
 * @param {Function} until @param {Function} button
 */
async function write(until, button) {
  const faults = [];
  const bench = await until("Python", () => document.querySelector(".so-bench[data-ready]"));
  const said = () => bench.querySelector(".so-messages").textContent;
  const press = async (name, code, expected) => {
    const editor = bench.querySelector("textarea");
    if (code) Object.assign(editor, { value: code }).dispatchEvent(new Event("input"));
    button(name, bench).click();
    if (expected === null) return until("output", () => said().trim() === "1");
    await until(`answer to ${name}`, () => bench.dataset.busy === "false");
    if (!said().includes(expected)) faults.push(`After ${name}: ${said()}`);
  };
  await press("Run", PROGRAMS.reaching, PROGRAMS.refused);
  await press("Run", "print(1)\nwhile True: pass", null);
  await press("Stop", "", "1");
  await press("Check", PROGRAMS.answer, "Passed");
  await press("Check", PROGRAMS.faulty, "the same member");
  await press("Show", "", "the same member");
  await until("picture", () => bench.textContent.includes("where it could have been"));
  if (bench.querySelector("[aria-current]")?.textContent.trim() !== "fy = f(y)")
    faults.push("The current line is not marked.");
  if (bench.getBoundingClientRect().bottom > innerHeight) faults.push("It is too high.");
  return faults;
}

/** @param {string} url */
// biome-ignore lint/correctness/noUnusedVariables: the driver calls it
async function check(url) {
  const [faults, notes] = [[], []];
  addEventListener(
    "error",
    ({ message }) => /ResizeObserver/.test(message) || faults.push(message),
  );
  addEventListener("unhandledrejection", ({ reason }) => faults.push(`${reason}`));
  const pause = (/** @type {number} */ ms) => new Promise((resume) => setTimeout(resume, ms));
  /** @template T @param {string} what @param {() => T} found */
  const until = async (what, found) => {
    for (let tries = 0; tries < 600 && !found(); tries++) await pause(100);
    if (!found()) throw new Error(`No ${what} at ${url}`);
    return found();
  };
  /** @param {string} name @param {ParentNode} within */
  const button = (name, within = document) =>
    [...within.querySelectorAll("button, [role=tab]")].find(
      (each) => (each.getAttribute("aria-label") ?? each.textContent) === name && !each.hidden,
    );
  if (url.includes("write_it")) return { faults: [...(await write(until, button)), ...faults] };
  if (url.includes("index.html")) {
    await until("mark of the finished tour", () =>
      document.querySelector("[title='tour finished']"),
    );
    return { faults };
  }
  const root = await until("player", () => document.querySelector(".so-player:has(.so-stage)"));
  const { player } = root;
  const card = await until("tour", () => root.querySelector(".so-tour[data-stop='1']"));
  await until("Plotly picture", () => root.querySelector(".so-landscape .scatterlayer .trace"));

  for (let stop = 1; stop <= Number(card.dataset.stops); stop++) {
    if (stop > 1) button("Next stop", card).click();
    for (let turn = 0; turn < 4; turn++) {
      await pause(250);
      await until("run", () => !root.textContent.includes("Making the run"));
      const asks = card.classList.contains("so-asking");
      const task = ["Do it for me", "Watch", "Skip ahead"].map((name) => button(name, card));
      if (asks) dispatchEvent(new KeyboardEvent("keydown", { key: "PageDown" }));
      else task.find(Boolean)?.click();
    }
    if (/undefined|NaN|has no “|have left/.test(card.textContent)) faults.push(card.textContent);
    faults.push(...(await cutOff()).map((fault) => `Stop ${stop}: ${fault}`));
  }
  button("Leave the tour", card).click();

  if (url.includes(".html") && !document.querySelector("#lack p")) {
    const [slider, run] = [document.querySelector("#settings [type=range]"), root.dataset.run];
    slider.stepUp();
    slider.dispatchEvent(new Event("input"));
    await until("run of its own", () => root.dataset.run !== run);
  }
  const lack = document.querySelector("#lack p")?.textContent ?? "";
  if (lack.includes("could not start")) faults.push(lack);

  player.transport.seek(0);
  let drawn = 0;
  player.addEventListener("draw", () => drawn++);
  player.transport.set({ pace: 0 });
  button("Play", root).click();
  await pause(3000);
  button("Pause", root).click();
  if (root.dataset.frame === "0") faults.push("Play does not move.");
  const rate = drawn / 3;

  /** Whether this browser can record any canvas at all. */
  const encodes = async () => {
    const pen = document.createElement("canvas").getContext("2d");
    const recorder = new MediaRecorder(pen.canvas.captureStream(30));
    const data = new Promise((got) => recorder.addEventListener("dataavailable", got));
    recorder.start();
    for (let k = 0; k < 20; k++) await pause(50).then(() => pen.fillRect(k, k, 9, 9));
    recorder.stop();
    return Promise.race([data.then((event) => event.data.size > 0), pause(3000)]);
  };
  const saved = [];
  const keep = URL.createObjectURL;
  URL.createObjectURL = (blob) => keep(saved[saved.push(blob) - 1]);
  HTMLAnchorElement.prototype.click = () => {};
  (button("Save…") ?? (await until("Export tab", () => button("Export")))).click();
  const kinds = {
    "Frame as PNG": "image/png",
    "Frame as SVG": "image/svg",
    "Record a video": "video/",
  };
  for (const [name, type] of Object.entries(kinds)) {
    const note = (await until(name, () => button(name))).closest(".so-save").querySelector("p");
    note.textContent = "";
    button(name).click();
    if (type === "video/") setTimeout(() => button("Pause", root)?.click(), 1500);
    await until(`end of ${name}`, () => note.textContent);
    const file = saved.findLast((blob) => blob.type.startsWith(type));
    const excused = type === "video/" && !(await encodes());
    if (!(file?.size > 3000)) (excused ? notes : faults).push(`${name}: ${note.textContent}`);
  }
  player.transport.seek(40);
  scrollTo(0, 0);
  root.scrollIntoView({ block: "end" });
  await pause(2500);
  return { faults, notes, rate };
}
