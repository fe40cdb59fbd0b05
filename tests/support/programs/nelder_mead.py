import numpy as np
from scipy import optimize


def _corner(lower, upper, rng, share=0.1):
    x = rng.uniform(lower, upper - share * (upper - lower))
    return [x, *(x + np.diag(share * (upper - lower)))]


def scipys_own(f, lower, upper, rng):
    bounds = list(zip(lower, upper, strict=True))
    optimize.minimize(f, rng.uniform(lower, upper), method="Nelder-Mead", bounds=bounds)


def the_paper_of_1965(f, lower, upper, rng):
    P = _corner(lower, upper, rng)
    Y = [f(x) for x in P]
    while True:
        h, low = int(np.argmax(Y)), int(np.argmin(Y))
        g = (sum(P) - P[h]) / len(lower)
        r = np.clip(2 * g - P[h], lower, upper)
        if (fr := f(r)) < Y[low]:
            e = np.clip(2 * r - g, lower, upper)
            P[h], Y[h] = (e, fe) if (fe := f(e)) < Y[low] else (r, fr)
        elif all(fr > y for k, y in enumerate(Y) if k != h):
            if fr <= Y[h]:
                P[h], Y[h] = r, fr
            if (fc := f(c := (P[h] + g) / 2)) > Y[h]:
                P = [(x + P[low]) / 2 for x in P]
                Y = [f(x) for x in P]
            else:
                P[h], Y[h] = c, fc
        else:
            P[h], Y[h] = r, fr


def lists_with_no_stored_values(f, lower, upper, rng):
    d = len(lower)
    S = [list(x) for x in _corner(lower, upper, rng, 0.3)]

    def along(t):
        point = [g[j] + t * (g[j] - S[-1][j]) for j in range(d)]
        return [min(max(point[j], lower[j]), upper[j]) for j in range(d)]

    while True:
        S.sort(key=f)
        g = [sum(x[j] for x in S[:-1]) / d for j in range(d)]
        if f(r := along(1)) < f(S[0]):
            S[-1] = min(r, along(2), key=f)
        elif f(r) < f(S[-2]):
            S[-1] = r
        elif f(c := along(-0.5)) < f(S[-1]):
            S[-1] = c
        else:
            S = [[(a + b) / 2 for a, b in zip(x, S[0], strict=True)] for x in S]


def a_barrier_and_restarts(f, lower, upper, rng):
    def pair(x):
        return (f(x) if (lower <= x).all() and (x <= upper).all() else np.inf), x

    while True:
        S = [pair(x) for x in rng.uniform(lower, upper, (len(lower) + 1, len(lower)))]
        while np.ptp([value for value, _ in S]) > 1e-6:
            S.sort(key=lambda each: each[0])
            g, (fw, w) = np.mean([x for _, x in S[:-1]], axis=0), S[-1]
            if (r := pair(2 * g - w))[0] < S[0][0]:
                S[-1] = min(r, pair(3 * g - 2 * w), key=lambda each: each[0])
            elif r[0] < S[-2][0]:
                S[-1] = r
            elif (c := pair((g + (r[1] if r[0] < fw else w)) / 2))[0] <= min(r[0], fw):
                S[-1] = c
            else:
                S[:0:-1] = [pair((x + S[0][1]) / 2) for _, x in S[:0:-1]]


def all_four_points_at_once(f, lower, upper, rng):
    S = np.array(_corner(lower, upper, rng))
    F = np.array([f(x) for x in S])
    while True:
        S, F = S[F.argsort()], np.sort(F)
        g = S[:-1].mean(axis=0)
        Y = np.clip([g + t * (g - S[-1]) for t in (1, 2, 0.5, -0.5)], lower, upper)
        r, e, outside, _ = values = [f(y) for y in Y]
        k = int(r < F[0] and e < r) if r < F[-2] else 2 if r < F[-1] else 3
        if (k == 2 and outside > r) or (k == 3 and values[3] >= F[-1]):
            S[1:] = (S[0] + S[1:]) / 2
            F[1:] = [f(x) for x in S[1:]]
        else:
            S[-1], F[-1] = Y[k], values[k]


CENTROID = "simplex[:-1].mean(axis=0)"
SORT = """        order = np.argsort(values)
        simplex, values = simplex[order], values[order]
"""
FAULTS = {
    "centroid with w": (CENTROID, "simplex.mean(axis=0)", "includes the worst"),
    "divided by d + 1": (CENTROID, "simplex[:-1].sum(axis=0) / (d + 1)", "divided by d"),
    "reversed": ("argsort(values)", "argsort(-values)", "reversed"),
    "not sorted": (SORT, "", "not sorted"),
    "stale value": ("simplex[-1], values[-1] = y, fy", "simplex[-1] = y", "stale value"),
    "stale after a shrink": ("values[1:] = [f(x) for x in simplex[1:]]", "pass", "after a shrink"),
    "expansion by 3": ("2 * (g", "3 * (g", "expansion is 3"),
    "always expands": ("fe < fy", "True", "whatever its value"),
    "expansion reversed": ("fe < fy", "fe > fy", "the worse of"),
    "drops the expansion": ("fe < fy", "False", "never kept"),
    "never expands": ("fy < values[0]", "False", "never tried"),
    "worst for second worst": ("values[-2]", "values[-1]", "beats the worst"),
    "sides swapped": ("0.5 if fy <", "0.5 if fy >", "swapped"),
    "never shrinks": ("fy >= to_beat", "False", "contraction is kept"),
    "no reflection": ("g + (g - w)", "g + (w - g)", "reflection"),
    "flat start": (
        "rng.uniform(lower, upper, (d + 1, d))",
        "lower + rng.random((d + 1, 1))",
        "no simplex",
    ),
}
