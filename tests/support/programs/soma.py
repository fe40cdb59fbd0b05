import numpy as np


def lists_and_a_mask_for_each_jump(f, lower, upper, rng, N, path, step, prt):
    d = len(lower)
    P = [[rng.uniform(lower[j], upper[j]) for j in range(d)] for _ in range(N)]
    fit = [f(x) for x in P]
    while True:
        L = P[fit.index(min(fit))]
        for i, x in enumerate(P):
            t = step
            while x is not L and t <= path:
                y = [x[j] + (L[j] - x[j]) * t * (rng.random() < prt) for j in range(d)]
                y = [
                    c if lower[j] <= c <= upper[j] else rng.uniform(lower[j], upper[j])
                    for j, c in enumerate(y)
                ]
                if (fy := f(y)) <= fit[i]:
                    P[i], fit[i] = y, fy
                t += step


def whole_journeys_from_0(f, lower, upper, rng, N, path, step, prt):
    P = rng.uniform(lower, upper, (N, len(lower)))
    fit = np.array([f(x) for x in P])
    ts = np.arange(0, path + step, step)[:, None]
    while True:
        L, masks = P[fit.argmin()].copy(), rng.random(P.shape) < prt
        for i in range(N):
            Y = np.clip(P[i] + ts * masks[i] * (L - P[i]), lower, upper)
            values = [f(y) for y in Y]
            P[i], fit[i] = Y[np.argmin(values)], min(values)


class _Member:
    def __init__(self, x, value):
        self.x, self.value = x, value


def objects_whose_leader_changes_at_once(f, lower, upper, rng, N, path, step, prt):
    d = len(lower)
    members = [_Member(x, f(x)) for x in rng.uniform(lower, upper, (N, d))]
    while True:
        for member in members:
            leader, x = min(members, key=lambda each: each.value), member.x
            mask = (rng.random(d) < prt) | (np.arange(d) == rng.integers(d))
            for t in np.arange(step, path, step) if leader is not member else ():
                y = np.clip(np.where(mask, (1 - t) * x + t * leader.x, x), lower, upper)
                if (fy := f(y)) < member.value:
                    member.x, member.value = y, fy


def stops_at_the_wall(f, lower, upper, rng, N, path, step, prt):
    P = rng.uniform(lower, upper, (N, len(lower)))
    fit = [f(x) for x in P]
    for _ in range(200):
        leader, Q = int(np.argmin(fit)), P.copy()
        for i in set(range(N)) - {leader}:
            while not (mask := rng.random(len(lower)) < prt).any():
                pass
            for k in range(1, round(path / step) + 1):
                y = P[i] + k * step * mask * (P[leader] - P[i])
                if (y < lower).any() or (y > upper).any():
                    break
                if (fy := f(y)) < fit[i]:
                    Q[i], fit[i] = y, fy
        P = Q


def sorted_before_each_migration(f, lower, upper, rng, N, path, step, prt):
    members = [(f(x), x) for x in rng.uniform(lower, upper, (N, len(lower)))]
    while True:
        members.sort(key=lambda member: member[0])
        for i in rng.permutation(range(1, N)):
            x, mask = members[i][1], rng.random(len(lower)) < prt
            Y = [x + t * mask * (members[0][1] - x) for t in np.arange(step, path, step)]
            landings = [(f(y), y) for y in np.clip(Y, lower, upper)]
            members[i] = min(members[i], *landings, key=lambda member: member[0])


LEADER = "    while True:\n        leader = np.argmin(values)"
FAULTS = {
    "missing copy": ("pop[i].copy()", "pop[i]", "start moves"),
    "jumps add up": (
        "                fy = f(y)",
        "                x, fy = y, f(y)",
        "landing before it",
    ),
    "worst leads": ("argmin", "argmax", "worst member"),
    "one leader": (LEADER, "    leader = np.argmin(values)\n    while True:", "never changes"),
    "stale values": ("                    values[i] = fy\n", "", "stale value"),
    "reversed": ("fy < values", "fy > values", "reversed"),
    "last landing": ("fy < values[i]", "True", "last landing"),
    "never moves": ("pop[i] = y", "pass", "never replaces|stays where"),
    "away": ("(pop[leader] - x)", "(x - pop[leader])", "away from"),
    "one number": ("rng.random(d) < prt", "np.full(d, rng.random() < prt)", "one random number"),
    "prt reversed": ("< prt", "> prt", "reversed"),
    "prt ignored": ("< prt", "< 0.5", "use prt"),
    "no mask": ("step * mask", "step", "random number|use prt"),
    "one mask": (
        "        for i in range(N):\n            if i == leader:\n                continue\n"
        "            mask = rng.random(d) < prt\n",
        "        mask = rng.random(d) < prt\n"
        "        for i in range(N):\n            if i == leader:\n                continue\n",
        "one member after another",
    ),
    "last better landing": (
        "                if fy < values[i]:",
        "                if fy < (f_x := values[i] if k == 1 else f_x):",
        "any landing that beats",
    ),
    "path ignored": ("path / step", "1 / step", "ever lands"),
    "one jump short": ("int(path / step) + 1", "int(path / step)", "ever lands"),
    "step ignored": ("    d = len", "    step = 0.11\n    d = len", "0.11 of the way"),
}
