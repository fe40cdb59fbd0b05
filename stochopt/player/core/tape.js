/** Reads the tape that `tape.py` writes. */
/** @import { Payload, Tensor } from "./types.js" */

/** @param {string} base64 */
export function bytesOf(base64) {
  /** @type {((text: string) => Uint8Array<ArrayBuffer>) | undefined} Newer browsers are faster. */
  const native = Reflect.get(Uint8Array, "fromBase64");
  if (native) return native(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {string | Uint8Array<ArrayBuffer>} packed by zlib; a string is in base64 */
export function inflated(packed) {
  const stream = new Blob([typeof packed === "string" ? bytesOf(packed) : packed]).stream();
  return new Response(stream.pipeThrough(new DecompressionStream("deflate")));
}

/**
 * The number of entries of a sorted list that are below `limit`.
 * @param {ArrayLike<number>} sorted @param {number} limit
 */
export function countBelow(sorted, limit) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @param {number[]} shape */
export const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

export class Tape {
  /** @param {Payload} payload */
  static async open(payload) {
    return new Tape(payload, await inflated(payload.tape).arrayBuffer());
  }

  /** @param {Payload} payload @param {ArrayBuffer} buffer */
  constructor({ numbers, writes, frames, slots }, buffer) {
    const column = (/** @type {number} */ k) =>
      new Uint32Array(buffer, 8 * numbers + 4 * (writes + k * frames), frames);
    this.slots = slots;
    this.numbers = new Float64Array(buffer, 0, numbers);
    this.writes = new Uint32Array(buffer, 8 * numbers, writes);
    this.frameEnds = column(0);
    this.shots = column(1);
    this.stops = column(2);
    for (let frame = 1; frame < frames; frame++) this.frameEnds[frame] += this.frameEnds[frame - 1];

    /** @type {Map<string, number[]>} */
    this.writesOf = new Map(slots.map(([name]) => [name, []]));
    this.offsets = new Uint32Array(writes + 1);
    const lists = slots.map(([name]) => this.writesTo(name));
    const lengths = slots.map(([, shape, rows]) =>
      rows < 0 ? sizeOf(shape) : rows * (1 + sizeOf(shape.slice(1))),
    );
    for (let write = 0; write < writes; write++) {
      lists[this.writes[write]].push(write);
      this.offsets[write + 1] = this.offsets[write] + lengths[this.writes[write]];
    }
    /** @type {Map<string, {values: Tensor[], clock: number[]}>} */
    this.series = new Map();
  }

  /** @param {string} name */
  writesTo(name) {
    return this.writesOf.get(name) ?? [];
  }

  /** How often a variable has been set by a frame. @param {string} name @param {number} frame */
  count(name, frame) {
    return countBelow(this.writesTo(name), this.frameEnds[frame]);
  }

  /**
   * The last `limit` of a variable's first `end` values, oldest first.
   * @param {string} name @param {number} end @param {number} limit
   */
  history(name, end, limit) {
    const writes = this.writesTo(name);
    const wanted = Math.max(0, end - limit);
    let first = wanted;
    while (first > 0 && this.slots[this.writes[writes[first]]][2] >= 0) first--;
    /** @type {Tensor[]} */
    const values = [];
    /** @type {Float64Array} */
    let data = new Float64Array();
    for (let k = first; k < end; k++) {
      const write = writes[k];
      const [, shape, rows, text] = this.slots[this.writes[write]];
      const numbers = this.numbers.subarray(this.offsets[write], this.offsets[write + 1]);
      if (rows < 0) data = numbers;
      else {
        // Patches pile up on one private copy until a value has to be handed out.
        if (k > wanted || data.buffer === this.numbers.buffer) data = data.slice();
        const width = data.length / shape[0];
        for (let row = 0; row < rows; row++) {
          const start = rows + row * width;
          data.set(numbers.subarray(start, start + width), numbers[row] * width);
        }
      }
      if (k >= wanted) values.push({ data, shape, text });
    }
    return values;
  }

  /** Every value of a variable, with the evaluations made by then. @param {string} name */
  whole(name) {
    let series = this.series.get(name);
    if (!series) {
      const [writes, evaluations] = [this.writesTo(name), this.writesTo("f_trial")];
      const clock = writes.map((write) => countBelow(evaluations, write + 1));
      series = { values: this.history(name, writes.length, writes.length), clock };
      this.series.set(name, series);
    }
    return series;
  }
}
