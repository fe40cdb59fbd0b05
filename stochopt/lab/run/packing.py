"""Packs a user's Python function or method for the workers, with a digest of what it does."""

import inspect
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pickle import PicklingError
from typing import Any

import cloudpickle
import joblib

from stochopt.engine import Method
from stochopt.engine.checks import quoted
from stochopt.engine.plain import code_within
from stochopt.lab.plan.code import Code

_LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def pack(thing: Any, name: str) -> Code:
    try:
        pickled = cloudpickle.dumps(thing)
    except (PicklingError, TypeError, ValueError, RuntimeError) as error:
        raise ValueError(
            f"{quoted(name)} cannot be sent to a worker process: {error}. Let it open such a "
            "thing itself, or put it into a module and import it from there."
        ) from None
    return Code(pickled, joblib.hash(list(_parts(thing, {})))[:8])


def _parts(thing: Any, seen: dict[int, Any]) -> Iterator[str]:
    """What decides its results. A pickle would not do: it holds a notebook's passing file names."""
    if not (callable(thing) or isinstance(thing, Method) or inspect.ismodule(thing)):
        with suppress(PicklingError, TypeError, AttributeError):
            # joblib sorts a set, but not the frozen one that Python makes of a literal.
            yield joblib.hash(set(thing) if isinstance(thing, frozenset) else thing)
    elif id(thing) not in seen:
        seen[id(thing)] = thing
        for each in _holds(thing):
            yield from _parts(each, seen)


def _holds(thing: Any) -> list[Any]:
    if isinstance(thing, Method):
        return [thing.search]
    if isinstance(thing, partial):
        return [thing.func, *thing.args, *(x for pair in thing.keywords.items() for x in pair)]
    if inspect.ismethod(thing):
        return [thing.__func__, thing.__self__]
    if inspect.isclass(thing):
        return [each for each in vars(thing).values() if inspect.isfunction(each)]
    if inspect.ismodule(thing):
        return [thing.__name__]
    if not inspect.isfunction(thing):
        return [type(thing), *getattr(thing, "__dict__", {}).values()]
    cells = list(inspect.getclosurevars(thing).nonlocals.values())
    if thing.__code__.co_filename.startswith(_LIBRARIES):
        return [thing.__qualname__, *cells]
    codes = list(code_within(thing.__code__))
    names = [name for code in codes for name in code.co_names]
    return [
        [code.co_code for code in codes],
        " ".join(names),
        *(each for code in codes for each in code.co_consts if not inspect.iscode(each)),
        *(thing.__defaults__ or ()),
        *(thing.__kwdefaults__ or {}).values(),
        *cells,
        *(thing.__globals__[name] for name in names if name in thing.__globals__),
    ]
