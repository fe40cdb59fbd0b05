"""The best parameters, their standard errors, and whatever casts doubt on them."""

from typing import NamedTuple

import numpy as np

from stochopt.engine import Array
from stochopt.engine.arrays import Mask
from stochopt.engine.checks import listed
from stochopt.engine.showing.expression import evaluator
from stochopt.problems.fitting.regression import Regression
from stochopt.problems.fitting.search import Explore, Found, search
from stochopt.problems.fitting.squares import Squares, normalised

_FLAT = 1e-11
"""An effect this small, beside the data's size, cannot be told from rounding."""
_MOST_SHARPENED = 5000
_EXTREME = 1e250


class Estimate(NamedTuple):
    parameters: dict[str, float]
    errors: dict[str, float]
    rss: float
    rows: int
    on_bound: list[str]
    undetermined: list[str]
    notes: list[str]


def estimate(
    regression: Regression, explore: Explore | None, seed: int, most_rows: int
) -> Estimate:
    with np.errstate(all="ignore"):
        squares = Squares(regression)
        found = search(squares, explore, seed, most_rows)
        if found.minimum.value == np.inf:
            raise ValueError(
                "At every point tried, the model is undefined or too large in some row. "
                "Look for a division by zero, or a root or logarithm of a negative number."
            )
        _check_range(squares, found.minimum.point)
        point, rss = _sharpened(squares, found.minimum.point)
        point = _snapped(squares, point)
        errors = _errors(squares, point, rss)
        doubts = _doubts(squares, found, errors, most_rows)

    names, on_bound, undetermined, notes = [*regression.bounds], [], [], []
    spans = np.where(squares.closed, 1, 4) * squares.sizes(point)
    for (name, (low, high)), value, error, span in zip(
        regression.bounds.items(), point, errors, spans, strict=True
    ):
        if 4 * error > span:
            undetermined.append(name)
        if value in (low, high) and error != np.inf:
            on_bound.append(name)
            notes.append(
                f"{name} ends on its {'lower' if value == low else 'upper'} bound, {value:g}. "
                "A better fit may lie beyond it, and the standard errors do not allow for a bound."
            )
    if free := [name for name, error in zip(names, errors, strict=True) if error == np.inf]:
        notes.append(f"Not determined by the data: {listed(free)}. Other values fit as well.")
    if loose := [name for name in undetermined if name not in free]:
        notes.append(
            f"Not determined by the data: {listed(loose)}. "
            "Two standard errors either way span more than the bounds, or than any likely value."
        )
    return Estimate(
        dict(zip(names, point.tolist(), strict=True)) | dict(regression.fixed),
        dict(zip(names, errors.tolist(), strict=True)) | dict.fromkeys(regression.fixed, 0.0),
        rss,
        len(regression.observed),
        on_bound,
        undetermined,
        notes + doubts,
    )


def digits_for(value: float, error: float, least: int) -> int:
    """Enough that rounding stays well below the error."""
    ratio = abs(value) / error if error > 0 else 0
    return max(least, len(str(int(min(ratio, 1e12)))) + 2)


def _check_range(squares: Squares, point: Array) -> None:
    """Refuse a fit that stopped short because a parameter ran out of floating-point numbers."""
    for name, size in zip(squares.regression.bounds, np.abs(point), strict=True):
        if size < _EXTREME and not 0 < size < 1 / _EXTREME:
            continue
        residuals, (slopes, _) = squares.residuals(point), normalised(squares.jacobian(point).T)
        slopes = slopes[(squares.lower < point) & (point < squares.upper)]
        rest = residuals - np.linalg.lstsq(slopes.T, residuals)[0] @ slopes
        if not squares.as_good(residuals @ residuals, rest @ rest + 1e-20, 1e-4):
            column, values = next(iter(squares.regression.predictors.items()), ("x", np.ones(1)))
            raise ValueError(
                f"The best {name} is too {'large' if size > 1 else 'small'} for a float. "
                f"Count from the first row, as in ({column} - {values[0]:g})."
            )


def _snapped(squares: Squares, point: Array) -> Array:
    """`least_squares` stays strictly inside, so a bound that is as good takes a point's place."""
    value = squares.value(point)
    for bound in (squares.lower, squares.upper):
        for axis in np.flatnonzero(np.abs(point - bound) < 1e-6 * squares.sizes(point)):
            moved = point.copy()
            moved[axis] = bound[axis]
            if squares.as_good(squares.value(moved), value, within=1e-10):
                point = moved
    return point


def _sharpened(squares: Squares, point: Array) -> tuple[Array, float]:
    """The point and its sum of squares.

    Residuals of data that fit to a dozen digits drown in the rounding of the data to binary. They
    get one Gauss–Newton step in extended precision, where the processor has it.
    """
    regression = squares.regression
    if (
        np.abs(squares.residuals(point)).max() < 1e-9
        and len(regression.observed) <= _MOST_SHARPENED
    ):
        regression = regression.mapped(lambda column: column.astype(str).astype(np.longdouble))
        columns = regression.predictors.values()
        fitted = evaluator(squares.tree)([*point.astype(np.longdouble), *columns])
        residuals = ((fitted - regression.observed) / squares.unit).astype(float)
        slopes, lengths = normalised(squares.jacobian(point).T)
        step = np.linalg.lstsq(slopes.T, -residuals)[0] / lengths
        points = np.array([point, np.clip(point + step, squares.lower, squares.upper)])
        totals = np.fmin(regression.totals(points.astype(np.longdouble)), np.inf)
        if totals.min() < np.inf and np.isfinite(points).all():
            return points[totals.argmin()], float(totals.min())
    return point, float(squares.regression.totals(point[None])[0])


def _errors(squares: Squares, point: Array, rss: float) -> Array:
    """The roots of the diagonal of s²(JᵀJ)⁻¹. Infinite where some change leaves the curve alone."""
    rows, (slopes, lengths) = squares.rows, normalised(squares.jacobian(point).T)
    felt: Mask = lengths * squares.sizes(point) > _FLAT * np.sqrt(rows)
    errors = np.full(len(point), np.inf)
    if felt.any():
        triangle = np.linalg.qr(slopes[felt].T, mode="r")
        _, sizes, directions = np.linalg.svd(triangle)
        firm = sizes > _FLAT * sizes[0]
        scatter = np.sqrt(rss / ((rows - firm.sum()) or np.nan)) / squares.unit
        spreads = np.linalg.norm(directions[firm].T / sizes[firm], axis=1) / lengths[felt]
        adrift = np.linalg.norm(directions[~firm], axis=0) > 1e-5
        errors[felt] = np.where(adrift, np.inf, scatter * spreads)
    return errors


def _has_pattern(squares: Squares, point: Array) -> bool:
    """Whether neighbouring residuals agree far more than noise would."""
    residuals = squares.residuals(point)
    if np.abs(residuals).max() < 1e-9:
        return False
    ordered = (residuals[column.argsort(kind="stable")] for column in squares.columns)
    agreement = max((each[1:] @ each[:-1] / (each @ each) for each in ordered), default=0)
    return bool(agreement > max(0.5, 3 / np.sqrt(squares.rows)))


def _may_be_chance(squares: Squares, found: Found) -> bool:
    """Whether noise would fit as well at one of the frequencies, in one data set of twenty."""
    variance = np.var(squares.regression.observed / squares.unit)
    unexplained = found.minimum.value / squares.rows / variance
    at_each = unexplained ** ((squares.rows - len(squares.lower)) / 2)
    return any(10 * wave.cycles * at_each > 0.05 for wave in found.waves if not wave.is_covered)


def _doubts(squares: Squares, found: Found, errors: Array, most_rows: int) -> list[str]:
    end = found.minimum
    unbounded = not squares.closed[squares.searched].all()
    apart = found.gaps > 10 * errors + 1e-6 * squares.sizes(end.point)
    twins = [name for axis, name in enumerate(squares.regression.bounds) if apart[axis]]
    doubts = {
        f"Not unique: the search met an equally good fit with other values of {listed(twins)}. "
        "Narrower bounds would choose between them.": twins,
        "There are no more rows than parameters, so there are no standard errors.": (
            np.isnan(errors).any()
        ),
        "The last stage was still improving when it stopped.": not end.settled,
        "Only one round of the search reached this fit, so a better one may exist. "
        "Try another seed, or narrower bounds.": not found.confirmed,
        "The data stray from the curve in long runs. Either the model does not describe them, "
        "or a better fit lies where only bounds would lead the search.": (
            unbounded and _has_pattern(squares, end.point)
        ),
        "Among so many frequencies, a wave this strong could be chance. "
        "Give its frequency or period narrower bounds.": _may_be_chance(squares, found),
        f"The global search saw a sample of {most_rows:,} rows, which may miss a narrow feature. "
        "The last stage used all.": squares.rows > most_rows and squares.searched,
    }
    return [doubt for doubt, holds in doubts.items() if holds]
