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
  const shared = /** @type {{stochoptResend?: () => void}} */ (window);
  shared.stochoptResend ??= keepLostMessages();
  if (data.answered && data.answered === host.reconnectedAt) {
    host.replaceChildren();
    shared.stochoptResend();
  }
  if (host.observer) return;
  const app = /** @type {HTMLElement} */ (document.querySelector(".stApp"));
  host.observer = new MutationObserver((_, observer) => {
    if (!host.isConnected) observer.disconnect();
    else if (app.dataset.testConnectionState === "CONNECTED") {
      host.reconnectedAt = Date.now();
      setStateValue("time", host.reconnectedAt);
      dispatchEvent(new Event("stochopt-reconnected"));
    } else {
      host.reconnectedAt = undefined;
      host.innerHTML = '<p class="so-reconnecting" role="status">Reconnecting to the server…</p>';
    }
  });
  host.observer.observe(app, { attributeFilter: ["data-test-connection-state"] });
}

/**
 * A laptop that wakes may send an action into a socket that it does not yet know to be dead.
 * Returns a function that sends such messages again, once.
 */
function keepLostMessages() {
  const send = WebSocket.prototype.send;
  /** @type {WebSocket | undefined} */
  let socket;
  /** @type {Uint8Array<ArrayBuffer>[][]} */
  const [unanswered, lost] = [[], []];
  WebSocket.prototype.send = function (/** @type {Uint8Array<ArrayBuffer>} */ message) {
    if (this !== socket) {
      socket = this;
      lost.push(...unanswered.splice(0));
      socket.addEventListener("message", () => unanswered.splice(0));
    }
    unanswered.push(message.slice());
    send.call(this, message);
  };
  return () => {
    for (const message of lost.splice(0)) socket?.send(message);
  };
}
