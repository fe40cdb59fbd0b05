"""Programs for the checker: right ones in many styles, and the model answers with one fault each.

A module has the right programs as functions, and `FAULTS`: for each, the edits that make it of the
model answer, and words that the finding should have.
"""

import inspect
import re
from importlib import import_module

from stochopt.exercises.catalogue import EXERCISES
from stochopt.exercises.program import function_in

WALLS = {
    "mirror": "upper - np.abs((y - lower) % (2 * (upper - lower)) - (upper - lower))",
    "redraw": "np.where((y < lower) | (y > upper), rng.uniform(lower, upper), y)",
    "wrap": "np.where((y < lower) | (y > upper), lower + (y - lower) % (upper - lower), y)",
    "redraw all": "rng.uniform(lower, upper) if ((y < lower) | (y > upper)).any() else y",
    "none": "y",
}


def _module(exercise):
    return import_module(f"{__name__}.{EXERCISES[exercise].function}")


def with_wall(code, wall):
    helper = f"\n\ndef _wall(y, lower, upper, rng):\n    return {WALLS[wall]}\n"
    return re.sub(r"np\.clip\((.*), lower, upper\)", r"_wall(\1, lower, upper, rng)", code) + helper


def compiled(exercise, code):
    return function_in(code, f"{exercise}.py", EXERCISES[exercise])


def right(exercise):
    module, answer = _module(exercise), EXERCISES[exercise].answer
    own = {
        name: each
        for name, each in inspect.getmembers(module, inspect.isfunction)
        if each.__module__ == module.__name__ and name[0] != "_"
    }
    walls = WALLS if "np.clip" in answer else ()
    codes = {"answer": answer} | {f"wall: {wall}": with_wall(answer, wall) for wall in walls}
    return own | {name: compiled(exercise, code) for name, code in codes.items()}


def faulty_code(exercise, name):
    code = EXERCISES[exercise].answer
    *edits, _ = _module(exercise).FAULTS[name]
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in code, (name, old)
        code = code.replace(old, new)
    return code


def faulty(exercise, wall=None):
    """By name: the function, and a pattern for its finding."""
    found = {}
    for name, (*_, words) in _module(exercise).FAULTS.items():
        code = faulty_code(exercise, name)
        found[name] = compiled(exercise, with_wall(code, wall) if wall else code), words
    return found
