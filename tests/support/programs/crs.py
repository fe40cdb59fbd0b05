import numpy as np


def lists_and_a_random_vertex(f, lower, upper, rng, N, alpha):
    d = len(lower)
    P = [[rng.uniform(lower[j], upper[j]) for j in range(d)] for _ in range(N)]
    F = [f(x) for x in P]
    while True:
        U = alpha * rng.random()
        *rest, w = (P[k] for k in rng.permutation(N)[: d + 1])
        g = [sum(x[j] for x in rest) / d for j in range(d)]
        y = [min(max(g[j] + U * (g[j] - w[j]), lower[j]), upper[j]) for j in range(d)]
        worst = max(range(N), key=F.__getitem__)
        if (fy := f(y)) <= F[worst]:
            P[worst], F[worst] = y, fy


def sorted_pairs_and_tries_again(f, lower, upper, rng, N, alpha):
    d = len(lower)
    members = [(f(x), x) for x in rng.uniform(lower, upper, (N, d))]
    while True:
        members.sort(key=lambda member: member[0])
        simplex = [members[k][1] for k in sorted(rng.choice(N, d + 1, replace=False))]
        g = np.mean(simplex[:-1], axis=0)
        y = g - rng.uniform(0, alpha) * (simplex[-1] - g)
        if (lower <= y).all() and (y <= upper).all() and (fy := f(y)) < members[-1][0]:
            members[-1] = (fy, y)


def fixed_factor(f, lower, upper, rng, N, alpha):
    d = len(lower)
    P = rng.uniform(lower, upper, (N, d))
    F = np.apply_along_axis(f, 1, P)
    while True:
        S = rng.choice(N, d + 1, replace=False)
        w = S[F[S].argmax()]
        g = (P[S].sum(axis=0) - P[w]) / d
        y = g + alpha * (g - P[w])
        y = np.where((y < lower) | (y > upper), rng.uniform(lower, upper), y)
        if (fy := f(y)) < F.max():
            P[F.argmax()], F[F.argmax()] = y, fy


def no_stored_values(f, lower, upper, rng, N, alpha):
    d = len(lower)
    P = sorted(rng.uniform(lower, upper, (N, d)), key=f)
    while True:
        *rest, w = sorted((P[k] for k in rng.choice(N, d + 1, replace=False)), key=f)
        g = sum(rest) / d
        y = np.clip(g + rng.uniform(0, alpha) * (g - w), lower, upper)
        if f(y) < f(P[-1]):
            P = sorted([*P[:-1], y], key=f)


CENTROID = "pop[simplex[:-1]].mean(axis=0)"
FAULTS = {
    "with replacement": (", replace=False", "", "twice"),
    "centroid with w": (CENTROID, "pop[simplex].mean(axis=0)", "includes the reflected"),
    "divided by d + 1": (CENTROID, "pop[simplex[:-1]].sum(axis=0) / (d + 1)", "divided by d"),
    "population's centroid": (CENTROID, "pop.mean(axis=0)", "whole population"),
    "towards w": ("(g - w)", "(w - g)", "towards w"),
    "stale values": ("            values[worst] = fy\n", "", "stale value"),
    "reversed": ("fy < values", "fy > values", "reversed"),
    "replaces the best": ("np.argmax(values)", "np.argmin(values)", "the best member"),
    "replaces the vertex": ("np.argmax(values)", "simplex[-1]", "reflected vertex"),
    "always replaces": ("fy < values[worst]", "True", "even when it is worse"),
    "reflects the best": ("argsort(values", "argsort(-values", "best of its simplex"),
    "alpha ignored": ("rng.uniform(0, alpha)", "1", "always 1"),
    "U up to 1": ("rng.uniform(0, alpha)", "rng.random()", "U lies between"),
    "U for each coordinate": ("(0, alpha)", "(0, alpha, d)", "one number for all"),
    "last never picked": ("choice(N,", "choice(N - 1,", "never in the simplex"),
    "too few vertices": ("N, d + 1,", "N, d,", "only d vertices"),
}
