import random
from dataclasses import dataclass

import numpy as np


def lists_by_generations(f, lower, upper, rng, N, F, CR):
    d = len(lower)
    P = [[rng.uniform(lower[j], upper[j]) for j in range(d)] for _ in range(N)]
    fit = [f(x) for x in P]
    for _ in range(1000):
        Q = []
        for i, x in enumerate(P):
            forced = rng.integers(d)
            a, b, c = [P[k] for k in rng.permutation(N) if k != i][:3]
            y = list(x)
            for j in range(d):
                if rng.random() <= CR or j == forced:
                    y[j] = a[j] + F * (b[j] - c[j])
                    if not lower[j] <= y[j] <= upper[j]:
                        y[j] = (x[j] + min(max(y[j], lower[j]), upper[j])) / 2
            fy = f(y)
            Q.append(y if fy <= fit[i] else x)
            fit[i] = min(fit[i], fy)
        P = Q


def whole_arrays(f, lower, upper, rng, N, F, CR):
    d = len(lower)
    P = lower + (upper - lower) * rng.random((N, d))
    fit = np.array([f(x) for x in P])
    while True:
        a, b, c = np.argsort(rng.random((N, N)) + np.eye(N), axis=1)[:, :3].T
        take = rng.random((N, d)) < CR
        none = ~take.any(axis=1)
        take[none, rng.integers(d, size=none.sum())] = True
        Y = np.where(take, P[a] + F * (P[b] - P[c]), P)
        Y = np.where((lower > Y) | (upper < Y), P, Y)
        values = np.array([f(y) for y in Y])
        wins = values < fit
        P[wins], fit[wins] = Y[wins], values[wins]


@dataclass
class _Member:
    x: np.ndarray
    value: float


def objects_in_any_order(f, lower, upper, rng, N, F, CR):
    d = len(lower)
    members = [_Member(x, f(x)) for x in rng.uniform(lower, upper, (N, d))]
    while True:
        for member in random.sample(members, N):
            a, b, c = random.sample([each for each in members if each is not member], 3)
            take = (rng.random(d) < CR) | (np.arange(d) == rng.integers(d))
            y = np.where(take, np.clip(a.x + F * (b.x - c.x), lower, upper), member.x)
            if (fy := f(y)) < member.value:
                member.x, member.value = y, fy


def _trial(P, i, rng, F, CR):
    a, b, c = P[rng.choice(np.delete(np.arange(len(P)), i), 3, replace=False)]
    take = rng.random(len(a)) < CR
    take[rng.integers(len(a))] = True
    return np.where(take, a + F * (b - c), P[i])


def no_stored_values(f, lower, upper, rng, N, F, CR):
    P = rng.uniform(lower, upper, (N, len(lower)))
    while True:
        for i in range(N):
            y = np.clip(_trial(P, i, rng, F, CR), lower, upper)
            if f(y) < f(P[i]):
                P[i] = y


def skips_what_is_outside(f, lower, upper, rng, N, F, CR):
    P = rng.uniform(lower, upper, (N, len(lower)))
    fit = [f(x) for x in P]
    while True:
        Q = P.copy()
        for i in range(N):
            y = _trial(P, i, rng, F, CR)
            if (lower <= y).all() and (y <= upper).all() and (fy := f(y)) < fit[i]:
                Q[i], fit[i] = y, fy
        P = Q


def tries_until_inside(f, lower, upper, rng, N, F, CR):
    P = rng.uniform(lower, upper, (N, len(lower)))
    fit = [np.inf] * N
    while True:
        for i in range(N):
            while ((y := _trial(P, i, rng, F, CR)) < lower).any() or (y > upper).any():
                pass
            y = P[i] if fit[i] == np.inf else y
            if (fy := f(y)) < fit[i]:
                P[i], fit[i] = y, fy


CROSS = "y = np.where(take, u, pop[i])"
FAULTS = {
    "missing copy": (
        CROSS,
        "y = pop[i]\n            y[take] = u[take].clip(lower[take], upper[take])",
        "copy",
    ),
    "donors repeat": (", replace=False", "", "the same member"),
    "target as donor": (" if k != i", "", "member itself is one"),
    "any donors": (
        "rng.choice(others, 3, replace=False)",
        "rng.integers(N, size=3)",
        "not all diff",
    ),
    "stale values": ("                values[i] = fy\n", "", "stale value"),
    "never replaces": ("pop[i] = y", "pass", "never replaces"),
    "reversed": ("fy < values", "fy > values", "reversed"),
    "one number": ("rng.random(d) < CR", "np.full(d, rng.random() < CR)", "one random number"),
    "swapped": ("    d = len", "    F, CR = CR, F\n    d = len", "swapped"),
    "F ignored": ("+ F *", "+ 0.8 *", "scaled by 0.8"),
    "CR ignored": ("< CR", "< 0.5", "use CR"),
    "CR reversed": ("< CR", "> CR", "reversed"),
    "N ignored": ("    d = len", "    N = 20\n    d = len", "20 members"),
    "none forced": ("            take[rng.integers(d)] = True\n", "", "must always come"),
    "first forced": ("take[rng.integers(d)]", "take[0]", "Coordinate 0|never comes"),
    "last never forced": ("rng.integers(d)", "rng.integers(d - 1)", "coordinate 2 never"),
    "no brackets": ("F * (pop[r2] - pop[r3])", "F * pop[r2] - pop[r3]", "not r₃"),
    "own base": ("u = pop[r1]", "u = pop[i]", "r₁ is the member itself"),
    "best base": ("u = pop[r1]", "u = pop[np.argmin(values)]", "best member"),
    "last never a donor": ("k in range(N)", "k in range(N - 1)", "is never r₁"),
    "first never a target": ("i in range(N)", "i in range(1, N)", "never gets"),
    "diagonal start": (
        "rng.uniform(lower, upper, (N, d))",
        "lower + (upper - lower) * rng.random((N, 1))",
        "diagonal",
    ),
    "two faults": (
        ", replace=False",
        "",
        "                values[i] = fy\n",
        "",
        "same member|stale",
    ),
}
