"""A program that uses every name that the manual of this release documents."""

import runpy
from pathlib import Path

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult

import stochopt

square = [(-5, 5), (-5, 5)]
result = stochopt.minimize(lambda x: np.sum(x**2), square, "de", seed=1, options={"F": 0.6})
assert isinstance(result, OptimizeResult)
assert result.success
assert result.fun < 1e-4
assert {"x", "fun", "nfev", "nit", "success", "message", "seed"} <= result.keys()

seen = []
result = stochopt.minimize(
    fun=lambda x: -np.sum((x - 1.2) ** 2, axis=0),
    bounds=Bounds([-5, -5], [5, 5]),
    method="de",
    seed=np.random.default_rng(1),
    max_evals=600,
    tol=None,
    x0=[0, 0],
    constraints=[NonlinearConstraint(lambda x: x[0], -4, 4), LinearConstraint([[1, 1]], -9, 9)],
    constraint_handling="penalty",
    integrality=[True, False],
    maximize=True,
    vectorized=True,
    callback=lambda intermediate_result: seen.append(intermediate_result.fun),
    options={"population": 10},
)
assert (result.nfev, result.violation, result.x[0]) == (600, 0, 1)
assert seen == sorted(seen)
assert stochopt.minimize("sphere", seed=1, callback=lambda x: len(x) == 2).nit == 1
result = stochopt.minimize(
    "x^2 + y^2", square, constraints="x + y >= 2; x <= 1.5", tol=1e-6, seed=1
)
assert abs(result.fun - 2) < 0.01

shifted = stochopt.problem("rastrigin", dim=2, shift=[1.3, -2.7])
assert shifted(shifted.x_opt) == shifted.f_opt
assert shifted.bounds == [(-5.12, 5.12)] * 2
peaks = stochopt.problem("moving-peaks", peaks=3, change_every=100)
assert stochopt.minimize(peaks, method="mqpso", seed=1, max_evals=300).offline_error > 0

trace = stochopt.record(shifted, method="crs", seed=1, max_evals=60)
assert isinstance(trace, stochopt.Trace)
assert trace.result.fun == stochopt.minimize(shifted, method="crs", seed=1, max_evals=60).fun
assert trace.figure(len(trace) // 2).data
trace.to_html("run.html")
trace.to_csv("run.csv")
assert Path("run.html").read_text(encoding="utf-8").startswith("<!doctype html>")
assert Path("run.csv").read_text(encoding="utf-8").startswith("evaluation,x1,x2,f,best\n")
assert trace._repr_html_().startswith("<iframe")

Path("roads.csv").write_text("from;to;cost\nBrno;Zlín;97,5\nBrno;Olomouc;78\n", encoding="utf-8")
roads = stochopt.graph("roads.csv", "path", start="Olomouc", goal="Zlín", one_way=False)
result = stochopt.minimize(roads, method="aco", seed=1, max_evals=50)
assert roads.names_along(result.x) == ["Olomouc", "Brno", "Zlín"]
assert result.fun == roads.f_opt == 175.5
trace = stochopt.record(stochopt.graph("triangle", cities=[(9, 9)]), method="aco", max_evals=25)
assert trace.to_csv().startswith("evaluation,route,f,best\n")
assert trace.figure().data

wander = runpy.run_path(str(Path(__file__).with_name("plugin.py")))["wander"]
for clipped in (True, False):
    trace = stochopt.record("sphere", method=wander, seed=1, options={"clipped": clipped})
    assert trace.result.success
    assert trace.figure(8).data
