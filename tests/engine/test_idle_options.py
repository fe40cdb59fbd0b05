"""An option that has no effect says so, wherever it is set."""

from urllib.parse import parse_qsl

import pytest

import stochopt
from stochopt.cli import main
from stochopt.lab.plan.document import to_toml
from stochopt.lab.plan.idle import idle_settings
from stochopt.lessons.course import all_pages
from stochopt.lessons.lesson import resolve_link
from tests.released import RELEASE
from tests.support.lab import experiment, rows_of

INERTIA = "inertia has no effect with rule=constriction: it needs rule=inertia."
SWEEP = (
    "functions=sphere&functions=ackley&contender=pso&sweep=inertia%3D0.1,0.4,0.8&runs=1&evals=60"
)


@pytest.mark.parametrize("call", [stochopt.minimize, stochopt.record])
def test_the_warning_names_the_switch_and_points_at_the_call(call):
    with pytest.warns(UserWarning, match=INERTIA) as caught:
        call("sphere", method="pso", max_evals=1, options={"inertia": 0.1})
    assert [each.filename for each in caught] == [__file__]


def test_a_switch_of_a_switch():
    options = {"added": 2, "anti_convergence": False}
    with pytest.warns(UserWarning, match="added has no effect with anti_convergence=false"):
        stochopt.minimize("moving-peaks", method="ahpso", max_evals=1, options=options)


@pytest.mark.parametrize("options", [{"inertia": 0.8}, {"inertia": 0.1, "rule": "inertia"}])
def test_a_default_or_an_option_in_use_is_silent(options, recwarn):
    stochopt.minimize("sphere", method="pso", max_evals=1, options=options)
    assert not recwarn


def test_released_links_and_their_listings_are_silent(recwarn):
    for link in (RELEASE / "experiments.txt").read_text().split():
        assert idle_settings(experiment(link.removeprefix("lab?"))) == []
    for link in (RELEASE / "lessons.txt").read_text().split():
        slug, _, query = link.partition("?")
        if "method=" in query:
            job = resolve_link(all_pages()[slug], dict(parse_qsl(query, True)))[0].job
            listed = {"max_evals": 1, "options": dict(job.options)}
            stochopt.minimize(job.problem, method=job.method, **listed)
            assert not recwarn, link


def test_a_sweep_is_warned_of_once_and_not_by_its_runs(recwarn):
    planned = experiment(SWEEP)
    same = "There the sweep over it compares identical runs."
    assert idle_settings(planned) == [f"In pso, {INERTIA} {same}"]
    assert len({row.fun for row in rows_of(planned)}) == len(planned.tasks)
    assert not recwarn
    assert not idle_settings(experiment(SWEEP.replace("pso", "pso+rule%3Dinertia")))


def test_a_sweep_over_tol_needs_a_convergence_test():
    planned = experiment("functions=sphere&contender=blind&contender=de&sweep=tol%3D0.1,0.01")
    (warning,) = idle_settings(planned)
    assert warning.startswith("In blind, tol has no effect")


@pytest.mark.parametrize(
    "line",
    ["run pso sphere --evals 1 --set inertia=0.1", "experiment sweep.toml --out out.csv --jobs 1"],
)
def test_a_command_prints_one_line(line, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sweep.toml").write_text(to_toml(experiment(SWEEP)))
    with pytest.raises(SystemExit, match="0"):
        main(line.split())
    (said,) = (each for each in capfd.readouterr().err.splitlines() if INERTIA in each)
    assert said.startswith("stochopt: ")
