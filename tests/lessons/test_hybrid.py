from functools import partial

import numpy as np

from tests.support import methods
from tests.support.methods import found, usually

preset = partial(methods.preset, "hybrid")


def events(trace, name="Hand-over"):
    return [frame for frame in map(trace.frame, range(len(trace))) if frame.kind.event == name]


def test_the_descent_is_enough():
    assert usually(found(preset("The descent is enough", evals=250)))
    assert events(preset("The descent is enough").record())[1]["f_best"] < 1e-10


def test_one_axis_at_a_time():
    _, scan, polish, evolution, *_ = events(preset("One axis at a time").record())
    assert scan["f_best"] > 100 and 1e-6 < polish["f_best"] < 1 and evolution["f_best"] < 1e-9
    assert usually(found(preset("One axis at a time", evals=500), 10))


def test_every_stage_has_its_turn_and_its_mark_on_the_curve():
    trace = preset("Every stage has its turn").record()
    start, scan, _, evolution, polish, *_ = frames = events(trace)
    assert start["f_best"] > scan["f_best"] > evolution["f_best"] > 1 > 1e-9 > polish["f_best"]
    last = trace.frame(-1)
    marked = np.vstack([last[f"{stage}_starts"][1:] for stage in ("descent", "scan", "evolution")])
    assert sorted(marked.tolist()) == [[frame["nfe"], frame["f_best"]] for frame in frames]


def test_the_model_saves_evaluations():
    trace = preset("The model saves evaluations").record()
    modelled = events(trace, "Model")
    assert len(modelled) > 10
    assert all(frame["population"] == 9 for frame in modelled)
    assert usually([frame["paid_count"] == 1 for frame in modelled])
