/** Notes in this browser that a chapter's challenge has been solved. */

/** @param {{data: {subject: string, assets: {player: string}}}} component */
export default function connect({ data }) {
  const address = new URL(`${data.assets.player}index.js`, location.href).href;
  import(address).then((/** @type {typeof import("../player/index.js")} */ { note }) =>
    note("challenges", data.subject),
  );
}
