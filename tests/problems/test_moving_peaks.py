import numpy as np
import pytest
from deap.benchmarks import movingpeaks

import stochopt
from stochopt.engine.showing.expression import evaluator
from stochopt.problems.dynamic.peaks import MovingPeaks
from tests.support.frames import check_frames
from tests.support.methods import ON_A_BOX, affordable


def peaks(dim=2, **parameters):
    return stochopt.problem("moving-peaks", dim, **parameters)


@pytest.fixture
def evaluations(monkeypatch):
    """Every counted evaluation: its point, its value and the peaks that it met."""
    seen = []

    def spy_on(name):
        real = getattr(MovingPeaks, name)

        def spy(self, points):
            values = real(self, points)
            for point, value in zip(np.atleast_2d(points), np.atleast_1d(values), strict=True):
                seen.append((point.tolist(), value, self.centres, self.heights, self.widths))
            return values

        monkeypatch.setattr(MovingPeaks, name, spy)

    spy_on("value")
    spy_on("values")
    return seen


@pytest.mark.parametrize(
    ("method", "dim", "shape"),
    [("ahpso", 5, "cone"), ("mqpso", 5, "cone"), ("de", 1, "cone"), ("crs", 2, "standard")],
)
def test_values_and_offline_error_match_deap(evaluations, method, dim, shape):
    problem = peaks(dim, change_every=137, peak_shape=shape)
    result = stochopt.minimize(problem, method=method, seed=3, max_evals=1500)

    function = movingpeaks.cone if shape == "cone" else movingpeaks.function1
    theirs = movingpeaks.MovingPeaks(
        dim, **movingpeaks.SCENARIO_2 | {"period": 137, "pfunc": function}
    )
    for count, (point, value, *landscape) in enumerate(evaluations):
        if count % 137 == 0:  # DEAP has just changed its peaks, and gets ours instead
            theirs.peaks_position, theirs.peaks_height, theirs.peaks_width = (
                part.tolist() for part in landscape
            )
        assert theirs(point)[0] == pytest.approx(value, rel=1e-12, abs=1e-12)
    assert theirs.nevals == 1500
    assert result.offline_error == pytest.approx(theirs.offlineError(), rel=1e-12)
    assert result.current_error == pytest.approx(theirs.currentError(), abs=1e-12)


@pytest.mark.parametrize("method", ON_A_BOX)
def test_any_method_runs_on_it_watched_or_not(evaluations, method):
    arguments = {"fun": peaks(change_every=47), "method": method, "seed": 4}
    arguments["max_evals"] = max(50, affordable(method, 150))
    result = stochopt.minimize(**arguments)
    points, values, *_ = zip(*evaluations, strict=True)
    evaluations.clear()
    trace = stochopt.record(**arguments)

    assert points == tuple(each[0] for each in evaluations)
    assert str(trace.result) == str(result)
    assert result.fun == max(values[47 * ((len(values) - 1) // 47) :])
    assert trace.frame(-1)["offline_error"] == result.offline_error
    check_frames(trace, points, stride=41)


def test_all_methods_meet_the_same_landscapes_unless_the_seed_differs(evaluations):
    def last_peaks(method, seed, **parameters):
        problem = peaks(change_every=30, **parameters)
        stochopt.minimize(problem, method=method, seed=seed, max_evals=100)
        return evaluations[-1][2].tolist()

    assert last_peaks("de", 1) == last_peaks("ahpso", 1) != last_peaks("de", 2)
    assert last_peaks("de", 1, landscape_seed=9) == last_peaks("de", 2, landscape_seed=9)


def test_changes_follow_the_table():
    problem = peaks(5, peaks=200).begin(1)
    assert set(problem.heights) == {50}
    assert len(problem.optima) == 200
    for count in range(60):
        centres, heights = problem.centres, problem.heights
        problem.change()
        moves = np.linalg.norm(problem.centres - centres, axis=1)
        clear_of_walls = (abs(centres - 50) < 49).all(axis=1)
        assert moves[clear_of_walls] == pytest.approx(1)
        assert problem.space.contains(problem.centres)
        assert 30 < problem.heights.min() < problem.heights.max() < 70
        assert 1 < problem.widths.min() < problem.widths.max() < 12
        assert problem(problem.x_opt) == problem.f_opt
        assert count or np.std(problem.heights - heights) == pytest.approx(7, rel=0.15)


def test_looking_does_not_count_and_a_run_leaves_the_problem_as_it_was():
    problem = peaks(change_every=3)
    before = [problem([20, 30]) for _ in range(9)]
    first, second = (stochopt.minimize(problem, seed=1, max_evals=50) for _ in range(2))
    assert {*before} == {problem([20, 30])}
    assert first.offline_error == second.offline_error


@pytest.mark.parametrize("shape", ["cone", "standard", "sphere"])
def test_every_frame_is_drawn_on_the_landscape_of_its_evaluation(shape):
    problem = peaks(change_every=70, peak_shape=shape)
    trace = stochopt.record(problem, method="blind", seed=1, max_evals=250)
    errors = {}
    for frame in map(trace.frame, reversed(range(len(trace)))):
        if frame.kind.event == "Change of landscape":
            assert frame["nfe"] % 70 == 0
        elif frame["nfe"]:
            drawn = evaluator(trace.plane.backdrop.tree, frame)(frame["trial"])
            assert drawn == pytest.approx(-frame["f_trial"])
            if frame.kind.ends_trial:
                assert frame["current_error"] == frame["f_best"] - frame["f_opt"]
                errors[int(frame["nfe"])] = frame["current_error"]
    assert len(errors) == 250
    assert np.mean([*errors.values()]) == pytest.approx(trace.result.offline_error)


@pytest.mark.parametrize("method", ["ahpso", "esss-dof"])
@pytest.mark.parametrize("dim", [1, 5])
def test_in_other_dimensions_a_frame_shows_the_silhouette_of_its_own_peaks(method, dim):
    trace = stochopt.record(peaks(dim, change_every=90), method=method, seed=1, max_evals=400)
    for frame in (trace.frame(0), trace.frame(-1)):
        drawn = evaluator(trace.plane.backdrop.tree, frame)(frame["optima"].T[:2])
        assert drawn == pytest.approx(-frame["f_opt"])
    assert trace.frame(0)["f_opt"] != trace.frame(-1)["f_opt"]
    assert trace.figure(0).data[0].type == "contour"


def test_a_large_batch_gives_the_same_values():
    problem = peaks(20, peaks=300)
    points = np.random.default_rng(0).uniform(0, 100, (20, 401))
    assert problem(points) == pytest.approx([problem(point) for point in points.T], rel=1e-13)


def test_fixed_sizes_and_other_boxes():
    fixed = peaks(min_height=50, max_height=50, min_width=2, max_width=2, change_every=10)
    result = stochopt.minimize(fixed, [(-1, 1)] * 2, seed=1, max_evals=400)
    assert 49 < result.fun <= 50


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"peaks": 0}, "peaks must be at least 1"),
        ({"change_every": 0}, "change_every must be at least 1"),
        ({"min_width": 13}, "min_width, 13, must not be above max_width"),
        ({"max_height": 40}, "start_height must be 0 or lie between"),
        ({"peak": 3}, "Did you mean peaks"),
    ],
)
def test_bad_parameters(parameters, message):
    with pytest.raises(ValueError, match=message):
        peaks(**parameters)
