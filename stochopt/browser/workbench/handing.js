/** The form with which a student hands in an exercise that their course has set. */
/** @import { Messages } from "./messages.js" */
/** @import { Assignment } from "./types.js" */
import { button, element } from "../../player/draw/dom.js";
import { note } from "../../player/tour/progress.js";
import { save } from "./files.js";

/** Fires "submit". */
export class Handing extends EventTarget {
  /** @param {Assignment[]} assignments */
  constructor(assignments) {
    super();
    this.assignments = assignments;
    /** @type {Assignment | undefined} */
    this.assignment = undefined;
    this.student = element("input", { required: "", maxlength: 100, spellcheck: "false" });
    this.answer = element("textarea", { rows: 2 });
    this.root = element(
      "form",
      { hidden: "", "data-keeps-focus": "" },
      element("label", {}, "Your student id", this.student),
      element("label", {}, "Your answer, if one is asked for", this.answer),
      element("button", { title: "Check your code, and save it as a file" }, "Hand in"),
    );
    /** @type {HTMLElement | undefined} */
    this.anyway = undefined;
    this.root.addEventListener("input", () => this.withdraw());
    this.root.addEventListener("submit", (event) => {
      event.preventDefault();
      this.dispatchEvent(new Event("submit"));
    });
  }

  /** @param {string} exercise @param {string | null} id */
  open(exercise, id) {
    this.assignment = this.assignments.find((each) => each.id === id && each.exercise === exercise);
    this.root.hidden = !this.assignment;
    remember(this.student, "stochopt.student");
    remember(this.answer, `stochopt.answer.${id}`);
  }

  /** As Python's `hand_in` takes it, but for the code. */
  get request() {
    const [student, answer] = [this.student.value, this.answer.value];
    return { call: "hand_in", assignment: this.assignment?.id, student, answer };
  }

  /**
   * Work that does not pass is saved only once the student has heard so.
   * @param {{name: string, text: string, refusal?: string}} file @param {boolean} passed
   * @param {Messages} messages
   */
  offer({ name, text, refusal }, passed, messages) {
    const id = this.assignment?.id ?? "";
    const keep = () => {
      save(name, text);
      note("assignments", id);
      messages.announce(`Saved as ${name}. Upload it where your lecturer collects the work.`);
    };
    if (refusal) messages.mistake(refusal);
    else if (passed) keep();
    else {
      this.anyway = button("Hand in anyway", keep);
      messages.announce("This would not pass. ", this.anyway);
    }
  }

  /** After an edit, the file on offer is no longer what the student sees. */
  withdraw() {
    this.anyway?.remove();
  }
}

/** @param {HTMLInputElement | HTMLTextAreaElement} field @param {string} key */
function remember(field, key) {
  // Storage may be forbidden, and the form works without.
  try {
    field.value = localStorage.getItem(key) ?? "";
    field.oninput = () => localStorage.setItem(key, field.value);
  } catch {}
}
