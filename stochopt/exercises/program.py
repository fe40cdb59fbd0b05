"""From the text of a student's file to their function."""

import inspect
import linecache
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any

from stochopt.engine import plain
from stochopt.engine.debugger.errors import Mistake, described, located
from stochopt.exercises.catalogue import Exercise

MAX_BYTES = 100_000
SECONDS = 20
TOO_SLOW = f"The code was stopped after {SECONDS} seconds. Is there a loop that never calls f?"
MODULE = "stochopt_student"


class Unusable(Exception):
    def __init__(self, mistake: Mistake) -> None:
        super().__init__(mistake)
        self.mistake = mistake


def function_in(code: str, file: str, exercise: Exercise | None) -> Callable[..., Any]:
    """Runs the code. Without an exercise, the function is the last method that it defines."""
    if (size := len(code.encode(errors="replace"))) > MAX_BYTES:
        raise Unusable(Mistake(f"The code has {size / 1000:,.0f} kB. The limit is 100 kB.", None))
    # With no time of change, tracebacks and the debugger keep to this text.
    linecache.cache[file] = (len(code), None, code.splitlines(keepends=True), file)
    module = sys.modules[MODULE] = ModuleType(MODULE)
    module.__file__ = file
    try:
        exec(compile(code, file, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise Unusable(located(error, [file]) or Mistake(described(error), None)) from None
    function = vars(module).get(exercise.function) if exercise else None
    methods = plain.methods_among(vars(module))
    if not callable(function) and (len(methods) == 1 or (methods and not exercise)):
        function = methods[-1]
    if not callable(function):
        signature = exercise.signature if exercise else f"def mine({', '.join(plain.ARGUMENTS)})"
        raise Unusable(Mistake(f"The code needs a function that starts {signature}:", None))
    if exercise and (message := misfit(exercise, function)):
        code_object = getattr(plain.definition_of(function), "__code__", None)
        raise Unusable(Mistake(message, code_object and code_object.co_firstlineno))
    return function


def misfit(exercise: Exercise, function: Callable[..., Any]) -> str | None:
    """What keeps the exercise from calling the function."""
    if inspect.isgeneratorfunction(function):
        return "The function yields. Let it call f(x) for each value instead."
    try:
        inspect.signature(function).bind(*plain.ARGUMENTS, **exercise.parameters)
    except (TypeError, ValueError) as error:
        return f"The function must start {exercise.signature}, with these names ({error})."
    return None
