/**
 * When the connection returns, Streamlit by itself neither runs the page nor repeats what was lost.
 * This does both, and shows a notice until the server has answered. See `reconnect.py`.
 */

/** @typedef {HTMLElement & {observer?: MutationObserver, reconnectedAt?: number}} Host */

/**
 * @param {{data: {answered: number | null}, parentElement: Host,
 *   setStateValue: (name: string, value: unknown) => void}} component
 */
export default function connect({ data, parentElement: host, setStateValue }) {
  const shared = /** @type {{stochoptLost?: ReturnType<typeof keepLostMessages>}} */ (window);
  shared.stochoptLost ??= keepLostMessages();
  const lost = shared.stochoptLost;
  if (data.answered && data.answered === host.reconnectedAt) {
    host.replaceChildren();
    lost.resend();
  }
  if (host.observer) return;
  const app = /** @type {HTMLElement} */ (document.querySelector(".stApp"));
  host.observer = new MutationObserver((_, observer) => {
    if (!host.isConnected) observer.disconnect();
    else if (app.dataset.testConnectionState === "CONNECTED") {
      host.reconnectedAt = Date.now();
      host.firstElementChild?.classList.add("so-resuming");
      setStateValue("time", host.reconnectedAt);
      dispatchEvent(new Event("stochopt-reconnected"));
      setTimeout(lost.yieldToNewer); // once Streamlit has sent those two
    } else {
      host.reconnectedAt = undefined;
      host.innerHTML = '<p class="so-reconnecting" role="status">Reconnecting to the server…</p>';
    }
  });
  host.observer.observe(app, { attributeFilter: ["data-test-connection-state"] });
}

/**
 * A laptop that wakes may send an action into a socket that it does not yet know to be dead.
 * Such messages are sent again, once, unless that would undo something done since.
 */
function keepLostMessages() {
  const send = WebSocket.prototype.send;
  /** @type {WebSocket | undefined} */
  let socket;
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const unanswered = [];
  /** @type {typeof unanswered} */
  let lost = [];
  let yields = false;
  WebSocket.prototype.send = function (/** @type {Uint8Array<ArrayBuffer>} */ message) {
    if (this !== socket) {
      socket = this;
      lost = unanswered.splice(0); // what an earlier loss left is out of date
      yields = false;
      socket.addEventListener("message", () => unanswered.splice(0));
    }
    if (yields) lost = [];
    unanswered.push(message.slice());
    send.call(this, message);
  };
  return {
    yieldToNewer() {
      yields = true;
    },
    resend() {
      for (const message of lost.splice(0)) socket?.send(message);
    },
  };
}
