import math

import numpy as np


def lists_and_uniform_steps(f, lower, upper, rng, T, cooling, step):
    x = [rng.uniform(a, b) for a, b in zip(lower, upper, strict=True)]
    fx = f(x)
    while T > 1e-9:
        moves = rng.uniform(-step, step, len(x))
        y = [min(max(c + m, a), b) for c, m, a, b in zip(x, moves, lower, upper, strict=True)]
        fy = f(y)
        if rng.random() < math.exp((fx - fy) / T):
            x, fx = y, fy
        T = T * cooling


def levels(f, lower, upper, rng, T, cooling, step):
    x = rng.uniform(lower, upper)
    fx = f(x)
    while True:
        for _ in range(20):
            y = np.clip(rng.normal(x, step * (upper - lower)), lower, upper)
            if (fy := f(y)) < fx or rng.random() <= np.exp((fx - fy) / T):
                x, fx = y, fy
        T *= cooling


def steps_that_shrink(f, lower, upper, rng, T, cooling, step):
    x = (lower + upper) / 2
    fx = f(x)
    for k in range(1, 5000):
        threshold = -T * cooling**k * np.log(rng.random())
        y = np.clip(x + step * cooling ** (k / 2) * rng.standard_normal(len(x)), lower, upper)
        if (fy := f(y)) - fx <= threshold:
            x, fx = y, fy


def one_axis_at_a_time(f, lower, upper, rng, T, cooling, step):
    x = rng.uniform(lower, upper)
    fx = f(x)
    while True:
        y, j = x.copy(), rng.integers(len(x))
        y[j] = np.clip(y[j] + step * rng.standard_normal(), lower[j], upper[j])
        if (fy := f(y)) < fx or rng.random() < np.exp((fx - fy) / T):
            x, fx = y, fy
        T = max(T * cooling, 1e-12)


def no_stored_value(f, lower, upper, rng, T, cooling, step):
    x = rng.uniform(lower, upper)
    while True:
        y = x + step * rng.standard_normal(len(x))
        if (lower <= y).all() and (y <= upper).all():
            loss = f(y) - f(x)
            x = y if loss < 0 or rng.random() < np.exp(-loss / T) else x
        T *= cooling


FAULTS = {
    "missing copy": ("y = x + step", "y = x\n        y += step", "copy"),
    "no minus": ("exp(-delta", "exp(delta", "minus"),
    "greedy": (" or rng.random() < np.exp(-delta / T)", "", "never moves to a worse"),
    "reversed": ("fy - fx", "fx - fy", "reversed"),
    "chance reversed": ("rng.random() <", "rng.random() >", "reversed"),
    "stale value": ("x, fx = y, fy", "x = y", "stale value"),
    "stale point": ("x, fx = y, fy", "fx = fy", "never moves"),
    "against the best": ("x, fx = y, fy", "x, fx = y, min(fx, fy)", "best value"),
    "never cools": ("T *= cooling", "pass", "never falls"),
    "cools when it moves": ("        T *= cooling", "            T *= cooling", "only when"),
    "heats": ("T *= cooling", "T /= cooling", "rises"),
    "subtracts": ("T *= cooling", "T -= cooling", "subtracted"),
    "multiplies": ("delta / T", "delta * T", "multiplied by T"),
    "drawn once": (
        "rng.random() <",
        "u <",
        "    while",
        "    u = rng.random()\n    while",
        "same number",
    ),
    "T ignored": ("delta / T", "delta", "ignores T"),
    "cooling ignored": ("*= cooling", "*= 0.95", "about 0.95"),
    "one number": ("standard_normal(d)", "standard_normal()", "one random number"),
    "step ignored": ("x + step", "x + 0.1", "where step is"),
    "positive steps": ("standard_normal(d)", "random(d)", "upwards"),
}
