/** Notes in this browser that a challenge has been solved, or a hand-in saved. */

/** @param {{data: {list: "challenges" | "assignments", subject: string, assets: {player: string}}}} component */
export default function connect({ data }) {
  const address = new URL(`${data.assets.player}index.js`, location.href).href;
  import(address).then((/** @type {typeof import("../player/index.js")} */ { note }) =>
    note(data.list, data.subject),
  );
}
