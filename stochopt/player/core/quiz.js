/** The questions that a run can ask, read from the `ask` of its steps. */
/** @import { Run } from "./run.js" */
import { inPlane } from "./run.js";

/**
 * What could be predicted about frame `index`: a `point`, or an `answer` among `choices`.
 * @typedef {{index: number, text: string, point?: number[], among?: string | null,
 *   answer?: string, choices: string[]}} Question
 */

const YES_OR_NO = ["Yes", "No"];

/** After a success, the beaten value has another name. @param {string} question */
const wordsOf = (question) => question.replace(/\{[^{}]+\}/g, "");

export class Quiz {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    /** @type {Map<string, Set<string>>} The answers that each question has. */
    this.answers = new Map();
    for (const { question, answer } of run.payload.shots.flatMap(({ ask }) => ask ?? [])) {
      const known = this.answers.get(wordsOf(question)) ?? new Set();
      this.answers.set(wordsOf(question), answer ? known.add(answer) : known);
    }
  }

  /** @param {number} index @returns {Question | null} */
  about(index) {
    const { run } = this;
    if (index < 1 || index >= run.length) return null;
    if (!this.answers.size) return this.#aboutEvaluation(index);
    const { ask } = run.payload.shots[run.tape.shots[index]];
    if (!ask) return null;
    const frame = run.frame(index);
    const text = frame.fill(ask.question);
    if (ask.point) {
      const place = frame.get(ask.point);
      const point = place ? inPlane(place).slice(0, 2) : [];
      if (!Number.isFinite(point[0] + point[1])) return null;
      return { index, text, point, among: ask.among, choices: [] };
    }
    const answer = frame.fill(ask.answer ?? "");
    // In the order of their first use, the choices would give the first answers away.
    const known = this.answers.get(wordsOf(ask.question)) ?? [];
    const all = [...known].map((each) => frame.fill(each)).sort();
    const choices = all.every((each) => YES_OR_NO.includes(each)) ? YES_OR_NO : [...new Set(all)];
    return choices.length > 1 ? { index, text, answer, choices } : null;
  }

  /** Even a method that declares no steps has this question. @param {number} index */
  #aboutEvaluation(index) {
    const [before, frame] = [this.run.frame(index - 1), this.run.frame(index)];
    if (frame.evaluations !== before.evaluations + 1) return null;
    const answer = frame.number("improved") ? "Yes" : "No";
    const text = "Will the next evaluation beat the best so far?";
    return { index, text, answer, choices: YES_OR_NO };
  }
}
