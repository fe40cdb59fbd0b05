"""A user's callback, in any of SciPy's forms, as the driver calls one."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import Any

from stochopt.api.relay import relay
from stochopt.engine import Part, Progress
from stochopt.engine.checks import quoted
from stochopt.engine.driver import Callback
from stochopt.engine.job import Job
from stochopt.engine.stopping import USUAL_TOL
from stochopt.replay.export.trace import as_result

Parameter = inspect.Parameter
_POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def with_callback(callback: Callable[..., Any] | None, job: Job) -> tuple[Job, Callback | None]:
    """The job and the callback for the driver. `convergence` needs the method observed."""
    if callback is None:
        return job, None
    if not callable(callback):
        raise ValueError(f"callback must be a function, not {quoted(callback)}.")
    positional, by_name = _parameters(callback)
    convergence = _Convergence(job.tol)
    if job.tol is not None and (positional, by_name) != (["x"], []):
        search = job.method.search
        observed = replace(
            job.method, search=lambda *given: relay(search(*given), convergence.note)
        )
        job = replace(job, method=observed)

    def call(x: Any, fun: float, nfev: int, nit: int) -> bool:
        known = {
            "x": x.copy(),
            "fun": fun,
            "nfev": nfev,
            "nit": nit,
            "convergence": convergence.share,
        }
        known["intermediate_result"] = as_result(known)
        try:
            return bool(callback(*(known[n] for n in positional), **{n: known[n] for n in by_name}))
        except StopIteration:
            return True

    return job, call


def _parameters(callback: Callable[..., Any]) -> tuple[list[str], list[str]]:
    """Its positional and its keyword arguments. Its other parameters keep their defaults."""
    try:
        signature = inspect.signature(callback)
    except ValueError:  # some functions written in C have no signature
        return ["x"], []
    named = {n: p for n, p in signature.parameters.items() if p.kind not in _VARIADIC}
    needed = [n for n, p in named.items() if p.kind in _POSITIONAL and p.default is p.empty]
    if next(iter(named), None) == "intermediate_result":
        positional = ["intermediate_result"] * (named["intermediate_result"].kind in _POSITIONAL)
    else:
        second = needed[1:] and needed[1] != "intermediate_result"
        positional = ["x", "convergence"] if second else ["x"]
    further = list(named)[len(positional) :]
    by_name = [name for name in further if name in ("convergence", "intermediate_result")]
    try:
        signature.bind(*positional, **dict.fromkeys(by_name))
    except TypeError:
        raise ValueError(
            "callback must take (xk), (xk, convergence) or (intermediate_result), with defaults "
            f"for any further parameters, not ({', '.join(signature.parameters)})."
        ) from None
    return positional, by_name


class _Convergence:
    """SciPy's `convergence`: the tolerance as a share of the method's latest measure."""

    def __init__(self, tol: float | str | None) -> None:
        self._tol, self._largest, self.share = tol, 0.0, 0.0

    def note(self, item: Any) -> Part[Any]:
        answer = yield item
        if type(item) is Progress and item.stage_tol is None and item.measure < inf:
            self._largest = max(self._largest, item.measure)
            tol = self._tol if isinstance(self._tol, float) else USUAL_TOL * min(1.0, self._largest)
            # The run has gone on, so a measure within the tolerance was that of a plateau.
            if (measure := max(item.measure, item.size or 0)) > tol:
                self.share = tol / measure
        return answer
