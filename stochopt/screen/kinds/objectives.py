"""The fields of a problem with several objectives: a built-in or two formulas, and the front."""

from stochopt.engine.driver import run
from stochopt.lessons.chapters.several_objectives import TWO_BOWLS
from stochopt.lessons.lesson import Lesson
from stochopt.problems.formula import to_latex
from stochopt.problems.objectives.builtin import BUILT_INS
from stochopt.problems.objectives.kind import SEVERAL, formulas
from stochopt.replay.export.evaluations import front_csv
from stochopt.screen.address import Address
from stochopt.screen.elements import (
    Download,
    Elements,
    Markdown,
)
from stochopt.screen.kinds import Controls
from stochopt.screen.kinds.box import bounds_field

OWN = "Your own two formulas"


def objective_controls(address: Address, more: bool) -> Elements:
    form, function = address.form, address.lesson.query["function"]
    built_in = BUILT_INS.get(function)
    if more:
        yield from [bounds_field(address)] if built_in else []
        return
    read = formulas(built_in.formulas if built_in else function)
    own = address.typed.own.get(SEVERAL.name, TWO_BOWLS)
    lines = [f"$f_{number} = {to_latex(each)}$" for number, each in enumerate(read, 1)]
    yield form.menu(
        "objectives",
        function if built_in else OWN,
        "Objectives",
        {name: each.title for name, each in BUILT_INS.items()} | {OWN: OWN},
        lambda name: {"function": own if name == OWN else name},
        help=Markdown("\n\n".join([*lines, *([built_in.note] if built_in else [])])),
    )
    typed = form.values["function"]
    yield form.field(
        "text",
        "function",
        "" if SEVERAL.named(typed) else typed,
        "Formulas f₁; f₂",
        lambda text: {"function": text.strip() or (function if built_in else TWO_BOWLS)},
        placeholder=f"or two formulas: {SEVERAL.example}",
        shows_label=False,
    )
    if not built_in:
        yield bounds_field(address)


def _front(lesson: Lesson, name: str) -> list[Download]:
    job = lesson.job
    return [Download("Front as CSV", f"{name}-front.csv", lambda: front_csv(job.problem, run(job)))]


CONTROLS = Controls(SEVERAL.name, "Several objectives", objective_controls, exports=_front)
