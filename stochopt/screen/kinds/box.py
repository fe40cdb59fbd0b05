"""The fields of a problem on a box: the landscape or formula, and its bounds."""

from typing import Any

from stochopt.engine import Box
from stochopt.engine.options import as_text
from stochopt.problems.continuous.kind import BOX
from stochopt.problems.continuous.landscape import landscape_named, landscapes, random_shift
from stochopt.problems.continuous.notation import bounds_text
from stochopt.problems.formula import parse, to_latex
from stochopt.screen.address import Address
from stochopt.screen.elements import (
    Elements,
    Field,
    Formula,
    Markdown,
)
from stochopt.screen.kinds import Controls

OWN = "Your own formula"
FIRST_FORMULA = "(x1^2 + x2^2)/10 + sin(2 x1) cos(x2)"


def landscape_controls(address: Address, more: bool) -> Elements:
    lesson, form = address.lesson, address.form
    landscape = landscape_named(lesson.query["function"])
    if more:
        if landscape:
            yield bounds_field(address)
        if landscape and landscape.shiftable:
            point = random_shift(lesson.job.problem.space, lesson.job.seed)
            shift = as_text([float(f"{x:.3g}") for x in 0.95 * point])
            yield form.field(
                "toggle",
                "shift",
                "shift" in lesson.query,
                "Shift the optimum",
                lambda on: {"shift": on * shift},
                help="Move it away from the centre, which some methods favour.",
            )
        yield from start_field(address)
        return

    # A built-in that is in no menu is listed only while it is chosen.
    chosen = lesson.kind.named(lesson.query["function"]) or OWN
    own = address.typed.own.get(BOX.name, FIRST_FORMULA)
    titles = {name: each.title for name, each in landscapes().items()}
    yield form.menu(
        "landscape",
        chosen,
        "Landscape",
        {name: titles.get(name, name) for name in (*titles, chosen, OWN)},
        lambda name: {"function": own if name == OWN else name},
        help=Markdown(f"$f = {landscape.latex}$\n\n{landscape.note}") if landscape else None,
    )
    typed = form.values["function"]
    fallback = landscape.name if landscape else lesson.chapter.defaults["function"]
    yield form.field(
        "text",
        "function",
        "" if landscape_named(typed) else typed,
        "Formula f(x₁, x₂)",
        lambda text: {"function": text.strip() or fallback},
        placeholder="or a formula: x1^2 + 3|x2|",
        shows_label=False,
    )
    if not lesson.kind.named(lesson.query["function"]):
        yield Formula(f"f = {to_latex(parse(lesson.query['function']))}")
        yield bounds_field(address)


def bounds_field(address: Address) -> Field:
    problem: Any = address.lesson.job.problem
    shown = address.form.values.get("bounds", bounds_text(problem.bounds))
    hint = "LOW:HIGH for both axes, or one for each, as in -2:2,0:10."
    return address.form.field("text", "bounds", shown, "Bounds", help=hint)


def start_field(address: Address) -> Elements:
    if address.lesson.job.method.single_start:
        hint = "Or click on the landscape."
        yield address.form.text("x0", "Start", placeholder="random", help=hint)


def _place_start(address: Address, *point: float) -> None:
    problem: Any = address.lesson.job.problem
    start = [
        min(max(float(f"{x:.5g}"), low), high)
        for x, (low, high) in zip(point, problem.bounds, strict=True)
    ]
    address.change({"x0": as_text(start)}, restart=True)


CONTROLS = Controls(
    Box.name,
    "Landscape",
    landscape_controls,
    lambda lesson: _place_start if lesson.job.method.single_start else None,
)
