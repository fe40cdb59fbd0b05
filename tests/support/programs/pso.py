import numpy as np


def whole_arrays(f, lower, upper, rng, N, w, c1, c2):
    x = rng.uniform(lower, upper, (N, len(lower)))
    v = rng.uniform(lower - upper, upper - lower, x.shape)
    p, fp = x.copy(), np.full(N, np.inf)
    while True:
        fx = np.array([f(each) for each in x])
        p[fx <= fp], fp = x[fx <= fp], np.minimum(fx, fp)
        g = p[fp.argmin()]
        v = w * v + c2 * rng.random(x.shape) * (g - x) + c1 * rng.random(x.shape) * (p - x)
        x = x + v
        v[(x < lower) | (x > upper)] = 0
        x = np.clip(x, lower, upper)


def lists_that_evaluate_and_then_move(f, lower, upper, rng, N, w, c1, c2):
    d = len(lower)
    X = [[rng.uniform(lower[j], upper[j]) for j in range(d)] for _ in range(N)]
    V, P, fP = [[0.0] * d for _ in X], [None] * N, [float("inf")] * N
    g, fg = None, float("inf")
    for _ in range(500):
        for i, (x, v) in enumerate(zip(X, V, strict=True)):
            if (fx := f(x)) < fP[i]:
                P[i], fP[i] = x[:], fx
            if fx < fg:
                g, fg = x[:], fx
            for j in range(d):
                v[j] = w * v[j] + rng.uniform(0, c1) * (P[i][j] - x[j])
                v[j] += rng.uniform(0, c2) * (g[j] - x[j])
                x[j] = min(max(x[j] + v[j], lower[j]), upper[j])


class _Particle:
    def __init__(self, x, v, value):
        self.position, self.velocity, self.best, self.value = x, v, x.copy(), value


def objects_that_bounce(f, lower, upper, rng, N, w, c1, c2):
    d, side = len(lower), upper - lower
    starts = rng.uniform(lower, upper, (N, d))
    swarm = [_Particle(x, side * rng.uniform(-0.1, 0.1, d), f(x)) for x in starts]
    while True:
        for each in swarm:
            g, x = min(swarm, key=lambda other: other.value).best, each.position
            r = rng.random((2, d))
            each.velocity = w * each.velocity + c1 * r[0] * (each.best - x) + c2 * r[1] * (g - x)
            x = x + each.velocity
            each.velocity[(x < lower) | (x > upper)] *= -1
            each.position = upper - np.abs((x - lower) % (2 * side) - side)
            if (value := f(each.position)) < each.value:
                each.best, each.value = each.position.copy(), value


def flies_outside_unevaluated(f, lower, upper, rng, N, w, c1, c2):
    x = rng.uniform(lower, upper, (N, len(lower)))
    v, p, fp = np.zeros_like(x), x.copy(), np.array([f(each) for each in x])
    while True:
        g = p[fp.argmin()].copy()
        for i in range(N):
            r1, r2 = rng.random((2, len(lower)))
            v[i] = w * v[i] + c1 * r1 * (p[i] - x[i]) + c2 * r2 * (g - x[i])
            x[i] += v[i]
            if (lower <= x[i]).all() and (x[i] <= upper).all() and (fx := f(x[i])) < fp[i]:
                p[i], fp[i] = x[i], fx


def no_stored_values(f, lower, upper, rng, N, w, c1, c2):
    x = rng.uniform(lower, upper, (N, len(lower)))
    v, p = np.zeros_like(x), x.copy()
    g = min(p, key=f).copy()
    while True:
        for i in range(N):
            r1, r2 = rng.random((2, len(lower)))
            v[i] = w * v[i] + c1 * r1 * (p[i] - x[i]) + c2 * r2 * (g - x[i])
            x[i] = np.clip(x[i] + v[i], lower, upper)
            if f(x[i]) < f(p[i]):
                p[i] = x[i]
                if f(p[i]) < f(g):
                    g = p[i].copy()


GUIDE = "            g = p[np.argmin(f_p)]\n"
FAULTS = {
    "missing copy": ("p = x.copy()", "p = x", "p and x change together"),
    "one number": ("rng.random(d), rng.random(d)", "rng.random(2)", "one random number"),
    "same numbers": ("r1, r2 = rng.random(d), ", "r1 = r2 = ", "same numbers"),
    "swapped": ("    d = len", "    c1, c2 = c2, c1\n    d = len", "swapped"),
    "w ignored": ("w * v[i]", "v[i]", "not multiplied by w"),
    "w fixed": ("w * v[i]", "0.7 * v[i]", "inertia is 0.7"),
    "no inertia": ("w * v[i] + ", "", "not carried"),
    "c fixed": ("c1 * r1", "2 * r1", "c2 * r2", "2 * r2", "scaled by 2"),
    "stale values": ("                f_p[i] = fx\n", "", "stale value"),
    "p never moves": ("p[i] = x[i]", "pass", "never replaces"),
    "reversed": ("fx < f_p", "fx > f_p", "reversed"),
    "worst guides": ("argmin", "argmax", "worst"),
    "g never changes": (
        GUIDE,
        "",
        "    while",
        "    g = p[np.argmin(f_p)].copy()\n    while",
        "g never",
    ),
    "g is an alias": ("g = p[np", "g = x[np", "copy"),
    "no social pull": (" + c2 * r2 * (g - x[i])", "", "nothing pulls|anything pull"),
    "pushed away": ("(g - x[i])", "(x[i] - g)", "pushed away"),
    "no chance": ("rng.random(d), rng.random(d)", "0.5, 0.5", "one random number|do not vary"),
}
