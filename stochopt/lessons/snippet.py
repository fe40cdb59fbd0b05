"""A lesson's run, written as a call of `stochopt.record`."""

import inspect
import json
import sys
from pathlib import Path
from typing import Any

from stochopt.engine import Method
from stochopt.lessons.lesson import Lesson
from stochopt.problems.kind import Call

_LONGEST_INLINE = 64


class _Code(str):
    """Source text, which is not to be quoted."""


def snippet(lesson: Lesson) -> str:
    """Like a link, it names every option, so that it outlives a change of defaults."""
    job = lesson.job
    first, further, answer = lesson.kind.in_python(lesson.posed)
    setup = ""
    if isinstance(first, Call):
        own = [*map(_literal, first.arguments), *_keywords(first.keywords)]
        setup, first = f"\nproblem = stochopt.{first.name}({_listed(own, '')})", _Code("problem")
    method = _method(job.method)
    arguments = further | {"method": method, "seed": job.seed, "max_evals": job.budget}
    if job.method.converged or not job.auto:
        arguments["tol"] = "auto" if job.auto else job.tol
    if options := dict(job.options):
        arguments["options"] = options
    lines = [_literal(first), *_keywords(arguments)]
    call = "".join(f"    {line},\n" for line in lines)
    imports = "import runpy\n\n" if isinstance(method, _Code) else ""
    return (
        f"{imports}import stochopt\n{setup}\ntrace = stochopt.record(\n{call})\n"
        f"print({answer}, trace.result.fun)\ntrace"
    )


def _method(method: Method) -> str:
    """Its id or, for a plug-in, the way to it in its file."""
    module = sys.modules.get(method.search.__module__)
    if module is None or module.__name__.startswith("stochopt.") or not module.__file__:
        return method.id
    own = inspect.unwrap(method.search) if method.source else method
    name = next((key for key, value in vars(module).items() if value is own), method.id)
    return _Code(f"runpy.run_path({_literal(Path(module.__file__).name)})[{_literal(name)}]")


def _keywords(arguments: dict[str, Any]) -> list[str]:
    return [f"{key}={_literal(value)}" for key, value in arguments.items()]


def _literal(value: Any) -> str:
    if isinstance(value, str):
        return value if isinstance(value, _Code) else json.dumps(value, ensure_ascii=False)
    if isinstance(value, dict):
        return f"{{{_listed([f'{_literal(k)}: {_literal(v)}' for k, v in value.items()])}}}"
    return repr(value.item() if hasattr(value, "item") else value)


def _listed(entries: list[str], indent: str = "    ") -> str:
    """The inside of a bracket: on one line, or a line for each entry."""
    if len(line := ", ".join(entries)) <= _LONGEST_INLINE:
        return line
    return "\n" + "".join(f"{indent}    {entry},\n" for entry in entries) + indent
