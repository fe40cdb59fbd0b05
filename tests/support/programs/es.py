import numpy as np


def lists_and_a_counter(f, lower, upper, rng, sigma, every, factor):
    x = [rng.uniform(a, b) for a, b in zip(lower, upper, strict=True)]
    fx, wins, t = f(x), 0, 0
    while True:
        t += 1
        y = [min(max(rng.normal(c, sigma), a), b) for c, a, b in zip(x, lower, upper, strict=True)]
        if (fy := f(y)) <= fx:
            x, fx, wins = y, fy, wins + 1
        if t % every == 0:
            sigma = sigma * factor if 5 * wins > every else sigma / factor
            wins = 0


def a_share_of_the_box_counted_from_0(f, lower, upper, rng, sigma, every, factor):
    x = (lower + upper) / 2
    fx, wins = f(x), 0
    for t in range(100_000):
        y = np.clip(x + sigma * (upper - lower) * rng.standard_normal(len(x)), lower, upper)
        fy = f(y)
        wins += fy < fx
        x, fx = (y, fy) if fy < fx else (x, fx)
        if t % every == 0:
            sigma, wins = max(sigma * factor ** np.sign(wins / every - 0.2), 1e-9), 0


def no_stored_value(f, lower, upper, rng, sigma, every, factor):
    x, record = rng.uniform(lower, upper), []
    f(x)
    while True:
        y = rng.normal(x, sigma)
        record.append(bool((lower <= y).all() and (y <= upper).all() and f(y) < f(x)))
        x = y if record[-1] else x
        if len(record) == every:
            sigma *= factor if np.mean(record) >= 0.2 else 1 / factor
            record.clear()


class _Walker:
    def __init__(self, x, fx):
        self.x, self.fx = x, fx


def an_object_and_rounds_drawn_at_once(f, lower, upper, rng, sigma, every, factor):
    start = lower + rng.random(len(lower)) * (upper - lower)
    walker = _Walker(start, f(start))
    while True:
        wins = 0
        for z in rng.standard_normal((every, len(lower))):
            y = np.minimum(np.maximum(walker.x + sigma * z, lower), upper)
            if (fy := f(y)) < walker.fx:
                walker, wins = _Walker(y, fy), wins + 1
        sigma = sigma / factor if wins < every / 5 else sigma * factor


FAULTS = {
    "one number": ("standard_normal(d)", "standard_normal()", "one random number"),
    "positive steps": ("standard_normal(d)", "random(d)", "upwards"),
    "uniform steps": ("standard_normal(d)", "uniform(-1, 1, d)", "uniform"),
    "missing copy": ("y = x + sigma", "y = x\n            y += sigma", "copy"),
    "reversed": ("fy < fx", "fy > fx", "reversed"),
    "stale value": ("x, fx = y, fy", "x = y", "stale value"),
    "stale point": ("x, fx = y, fy", "fx = fy", "never replaces"),
    "rule reversed": (
        "*= factor",
        "*= 1 / factor",
        "/= factor",
        "/= 1 / factor",
        "rule is reversed",
    ),
    "never adapts": ("*= factor", "*= 1", "/= factor", "/= 1", "never changes"),
    "never shrinks": ("/= factor", "/= 1", "never shrinks"),
    "never reset": (
        "    while True:\n        successes = 0",
        "    successes = 0\n    while True:",
        "never reset",
    ),
    "a half": ("1 / 5", "1 / 2", "a half"),
    "factor ignored": ("= factor", "= 1.22", "factor is about"),
    "every ignored": ("(every)", "(20)", "/ every", "/ 20", "20 trials"),
    "sigma ignored": ("x + sigma", "x + 0.1", "where sigma is"),
}
