"""`stochopt check`"""

import sys
from concurrent.futures import BrokenExecutor
from contextlib import redirect_stdout
from importlib.util import decode_source
from pathlib import Path
from typing import Annotated

import typer

from stochopt.cli import AsJson, app, print_json
from stochopt.engine.debugger.errors import Mistake
from stochopt.exercises.catalogue import EXERCISES, find_exercise
from stochopt.exercises.judging import judge
from stochopt.exercises.observing import Observation, observe_code
from stochopt.exercises.program import MAX_BYTES, SECONDS, TOO_SLOW
from stochopt.runtime.processes import new_process


@app.command()
def check(
    exercise: Annotated[str, typer.Argument(help=", ".join(EXERCISES))],
    file: Annotated[
        Path, typer.Argument(metavar="FILE.py", help="It is run, with all your rights.")
    ],
    as_json: AsJson = False,
) -> None:
    """Check your solution of an exercise. Exits with 0 if it passes, and with 1 if not."""
    chosen = find_exercise(exercise)
    if not file.is_file():
        raise ValueError(f"There is no file {file}.")
    if file.stat().st_size > MAX_BYTES:
        raise ValueError(f"{file.name} is larger than the limit of {MAX_BYTES // 1000} kB.")
    try:
        code = decode_source(file.read_bytes())
    except (SyntaxError, UnicodeError):
        raise ValueError(f"{file.name} is not text that Python reads. Save it as UTF-8.") from None
    verdict = judge(chosen, _observed_apart(chosen.id, code, file.resolve()))
    if as_json:
        print_json(verdict.as_dict())
    else:
        print(verdict)
    raise typer.Exit(not verdict.passed)


def _observed_apart(exercise: str, code: str, file: Path) -> list[Observation] | Mistake:
    """In a process of its own, which can be ended, and from which the verdict is out of reach."""
    process = new_process()
    try:
        return process.submit(_observe, exercise, code, file).result(SECONDS)
    except TimeoutError:
        return Mistake(TOO_SLOW, None)
    except BrokenExecutor:
        return Mistake("The code ended Python itself.", None)
    finally:
        process.shutdown(wait=False, kill_workers=True)


def _observe(exercise: str, code: str, file: Path) -> list[Observation] | Mistake:
    sys.path.append(str(file.parent))
    with redirect_stdout(sys.stderr):
        return observe_code(EXERCISES[exercise], code, str(file))
