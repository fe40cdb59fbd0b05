"""`stochopt.fit` with no bounds, beside SciPy's `curve_fit` from its default start of ones.

python -m benchmarks.fits tuning|held-out [SEEDS] [NAME…]

Each seed draws new noise and seeds the fit. The optimum is where `curve_fit` ends from the true
parameters, and is reached by a sum of squares at most 1e-6 above it. A miss is silent if no note,
warning or error comes with it.
"""

import sys
import time
import warnings
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import OptimizeWarning, curve_fit

import stochopt
from benchmarks.fit_models import HALVES, Model


def scipy_fit(
    model: Model, data: pd.DataFrame, unit: list[float], **options: Any
) -> tuple[float, bool]:
    """The sum of squares from a start at `unit`, and whether SciPy complained."""
    x, y = data.x.to_numpy(), data.y.to_numpy()

    def curve(x: Any, *shares: Any) -> Any:
        return model.curve(x, *np.multiply(shares, unit))

    with warnings.catch_warnings(record=True) as caught, np.errstate(all="ignore"):
        warnings.simplefilter("always", OptimizeWarning)
        try:
            shares, _ = curve_fit(curve, x, y, np.ones(len(unit)), **options)
        except RuntimeError:
            return np.inf, True
        return float(np.sum((curve(x, *shares) - y) ** 2)), bool(caught)


def outcome(model: Model, seed: int) -> Counter[str]:
    data, truth = model.data(seed), [*model.parameters.values()]
    best, _ = scipy_fit(model, data, truth, maxfev=10**6, ftol=1e-12, xtol=1e-12)
    assert best < np.inf, f"{model.name} has no reference with seed {seed}"
    theirs, complained = scipy_fit(model, data, [1.0] * len(truth))
    began = time.process_time()
    try:
        result = stochopt.fit(f"y = {model.formula}", data, seed=seed)
        # That terms can change places says nothing of a miss.
        ours, noted = result.rss, any(not note.startswith("Not unique") for note in result.notes)
    except ValueError:
        ours, noted = np.inf, True
    reached, also = ours <= best * (1 + 1e-6), theirs <= best * (1 + 1e-6)
    return Counter({
        "Reached": int(reached),
        "Silent misses": int(not reached and not noted),
        "Needless notes": int(reached and noted),
        "`curve_fit` reached": int(also),
        "Its silent misses": int(not also and not complained),
        "CPU, ms": round(1000 * (time.process_time() - began)),
    })  # fmt: skip


def main(half: str, seeds: int, names: list[str]) -> None:
    warnings.simplefilter("ignore", UserWarning)
    rows = {
        model.name: pd.DataFrame([outcome(model, seed + 1) for seed in range(seeds)]).sum()
        for model in HALVES[half]
        if not names or model.name in names
    }
    table = pd.DataFrame(rows).T
    table["CPU, ms"] //= seeds
    table.loc[f"All {len(rows) * seeds} fits"] = table.sum()
    print(table.to_string())


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else 5, sys.argv[3:])
