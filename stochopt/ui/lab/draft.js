/** Keeps the answer to an assignment in this browser, and offers it to a page that has none. */

const FIELD = ".st-key-assignment_panel textarea";

/** @param {{data: {id: string}, setTriggerValue: (name: string, value: unknown) => void}} component */
export default function connect({ data, setTriggerValue }) {
  const key = `stochopt.answer.${data.id}`;
  const lifetime = new AbortController();
  const keep = (/** @type {Event} */ { target }) => {
    if (target instanceof HTMLTextAreaElement && target.matches(FIELD))
      localStorage.setItem(key, target.value);
  };
  try {
    const kept = localStorage.getItem(key);
    if (kept && !Reflect.get(document.querySelector(FIELD) ?? {}, "value"))
      setTriggerValue("kept", kept);
    addEventListener("input", keep, { signal: lifetime.signal });
  } catch {} // storage may be forbidden
  return () => lifetime.abort();
}
