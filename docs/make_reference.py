"""Writes methods.md from the methods' own declarations: python -m docs.make_reference"""

from pathlib import Path

from stochopt.courses.path import further
from stochopt.courses.served import served
from stochopt.engine import Options
from stochopt.engine.options import Spec, as_text
from stochopt.lessons.course import chapters
from stochopt.methods import find_method, namesakes
from stochopt.problems.continuous.landscape import landscapes
from stochopt.problems.continuous.notation import bounds_text

FILE = Path(__file__).with_name("methods.md")
SOURCE_MAP = FILE.with_name("source_map.txt").read_text(encoding="utf-8")
"""The end of the page. A test checks everything in it that is set as code."""
HEAD = """# Methods and functions

<!-- Generated: run `python -m docs.make_reference` after changing a declaration. -->

An option has the same name in `options={…}`, in `--set NAME=VALUE` and in a lesson's link.
These are the library's defaults; a lesson may open on others, which suit a picture better.
"""


def _values(spec: Spec) -> str:
    if spec.choices:
        return ("any of " if spec.kind == "choices" else "") + ", ".join(spec.choices)
    limits = {"≥": spec.low, ">": spec.above, "<": spec.below, "≤": spec.high}
    shown = [f"{sign} {limit:,.15g}" for sign, limit in limits.items() if limit is not None]
    return ", ".join([spec.kind, *shown]) + (", or none" if spec.optional else "")


def _table(options: type[Options], known: dict[str, Spec]) -> list[str]:
    rows = []
    for name, spec in options.specs().items():
        if known.get(name) != spec:
            only = "".join(f" Only with `{key}` = {as_text(v)}." for key, v in spec.only.items())
            cells = (f"`{name}`", spec.default_text, _values(spec), spec.help + only)
            rows.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return ["| Option | Default | Values | Meaning |", "|---|---|---|---|", *rows, ""] * bool(rows)


def reference() -> str:
    lines, seen = [HEAD], set()
    for step in (*served().steps, *further()):
        if not (chapter := chapters().get(step.page.slug)):
            continue
        lines += [f"## {chapter.title}", ""]
        base = find_method(chapter.baseline) if chapter.baseline else None
        for method in (each for name in chapter.methods for each in namesakes(name)):
            if method in seen or not chapter.spaces.keys() & {*method.searches}:
                continue
            seen.add(method)
            where = "" if method is find_method(method.id) else f" ({', '.join(method.searches)})"
            shared = base.options.specs() if base and base is not method else {}
            test = method.convergence(method.options.model_construct())
            stops = f"Converges when {test}." if test else "Ignores `tol`."
            kept = [
                name for name, spec in method.options.specs().items() if shared.get(name) == spec
            ]
            if base and kept:
                stops += f" As in `{base.id}`: {', '.join(f'`{name}`' for name in kept)}."
            lines += [f"### `{method.id}`: {method.name}{where}", "", stops, ""]
            lines += _table(method.options, shared)

    lines += ["## Functions", "", "| Name | Box | d | Can be | What makes it hard |"]
    lines += ["|---" * 5 + "|"]
    for name, each in landscapes().items():
        low, high = each.dims
        names = ", ".join(f"`{one}`" for one in (name, *each.aliases))
        dims = f"{low}" if low == high else f"≥ {low}"
        shifts = ", ".join(["shifted"] * each.shiftable + ["rotated"] * each.rotatable)
        lines += [f"| {names} | {bounds_text(list(each.box))} | {dims} | {shifts} | {each.note} |"]
    for name, each in landscapes().items():
        if table := _table(each.parameters, {}):
            lines += ["", f"### The parameters of `{name}`", "", *table]
    return "\n".join(lines).rstrip() + "\n\n" + SOURCE_MAP


if __name__ == "__main__":
    FILE.write_text(reference(), encoding="utf-8")
