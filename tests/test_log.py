"""`log=PATH`: nothing that was paid for is lost, and no value is taken from another run."""

import csv
import subprocess
import sys
from dataclasses import make_dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import stochopt
from stochopt.api.log import file as log_file
from stochopt.api.log.digest import digest

BOX = [(-2, 2), (-1, 3)]
STORED = Path(__file__).with_name("released") / "log1.csv"


def bowl(x):
    return (x[0] - 0.3) ** 2 + 3 * (x[1] - 1.1) * (x[1] - 1.1)


class Dear:
    """Counts the points that it is paid for, and fails once it has had `limit` of them."""

    def __init__(self, fun=bowl, limit=np.inf, error=KeyboardInterrupt):
        self.fun, self.limit, self.error, self.paid = fun, limit, error, 0

    def __call__(self, x, *args):
        if self.paid >= self.limit:
            raise self.error
        self.paid += x.shape[1] if x.ndim == 2 else 1
        return self.fun(x, *args)


def walk(f, lower, upper, rng, step=0.3):
    x = rng.uniform(lower, upper)
    value = f(x)
    while True:
        y = np.clip(x + step * rng.normal(size=len(x)), lower, upper)
        x, value = min((x, value), (y, f(y)), key=lambda pair: pair[1])


@pytest.fixture
def log(tmp_path):
    return tmp_path / "run.csv"


def run(fun, log, **more):
    return stochopt.minimize(fun, **{"bounds": BOX, "seed": 1, "max_evals": 60, "log": log} | more)


def same(one, other):
    np.testing.assert_equal(dict(one), dict(other))
    return True


def rows(log):
    return list(csv.reader(log.read_text().splitlines()))


def refused(words, fun, log, calls=0, **more):
    before, dear = log.read_bytes(), Dear(fun)
    with pytest.raises(ValueError, match=words) as caught:
        run(dear, log, **more)
    assert (log.read_bytes(), dear.paid) == (before, calls)
    assert not hasattr(caught.value, "__notes__")


def both(x):
    return [bowl(x), x[0] + x[1]]


CALLS = {
    "de": (bowl, {}),
    "cma-es": (bowl, {"method": "cma-es", "maximize": True}),
    "bayes": (bowl, {"method": "bayes", "max_evals": 24}),
    "scipy": (bowl, {"method": "scipy-de"}),
    "plain": (bowl, {"method": walk, "options": {"step": 0.2}}),
    "args": (lambda x, a: a * bowl(x), {"args": (2,)}),
    "columns": (bowl, {"vectorized": True}),
    "undefined": (lambda x: np.nan if x[0] < 0 else np.inf if x[1] < 0 else bowl(x), {}),
    "barrier": (bowl, {"constraints": "x + y <= 2"}),
    "equality": (bowl, {"constraints": "x + y = 2", "constraint_handling": "penalty"}),
    "whole": (bowl, {"integrality": [True, False]}),
    "fixed": (bowl, {"bounds": [(-2, 2), (1, 1)]}),
    "noisy": (bowl, {"noisy": True, "options": {"repeats": 2}}),
    "jac": (lambda x: (np.sum(x**4), 4 * x**3), {"method": "cg", "jac": True}),
    "objectives": (both, {"method": "nsga2", "maximize": [False, True]}),
    "objective columns": (both, {"method": "nsga2", "vectorized": True, "max_evals": 150}),
    "lone NaN": (lambda x: np.nan if x[0] > 0 else both(x), {"method": "nsga2"}),
}


@pytest.mark.parametrize(("fun", "more"), CALLS.values(), ids=CALLS)
def test_an_interrupted_run_goes_on_and_pays_for_each_point_once(fun, more, log):
    whole, first, second, third = Dear(fun), Dear(fun, 20), Dear(fun), Dear(fun, 0)
    expected = run(whole, None, **more)
    with pytest.raises(KeyboardInterrupt):
        run(first, log, **more)
    assert len(rows(log)) == 1 + first.paid
    assert same(run(second, log, **more), expected)
    assert first.paid + second.paid == whole.paid == len(rows(log)) - 1
    assert same(run(third, log, **more), expected)
    assert [*log.parent.glob("*.csv*")] == [log]


def test_bits_and_formulas(log):
    ones = Dear(np.sum)
    results = [run(stochopt.bits(ones, 9), log, bounds=None, method="ga") for _ in range(2)]
    assert same(*results) and ones.paid == 60
    log.unlink()
    trace = stochopt.record("x^2 + y", BOX, "soma", seed=1, max_evals=60, log=log)
    assert same(run("x^2 + y", log, method="soma"), trace.result) and len(rows(log)) == 61
    with pytest.raises(ValueError, match="function or its args have changed"):
        run("x^2 - y", log, method="soma")
    with pytest.raises(ValueError, match="log is for a Python function"):
        run("knapsack", log, bounds=None, method="ga")


def test_the_file_is_a_plain_table_of_the_functions_own_values(log):
    result = run(bowl, log, maximize=True)
    header, *lines = rows(log)
    assert header == ["evaluation", "x1", "x2", "f", "run", "function", "exact"]
    table = np.array([line[:4] for line in lines], float)
    assert table[:, 0].tolist() == [*range(1, 61)]
    assert [*map(bowl, table[:, 1:3])] == table[:, 3].tolist() and table[:, 3].max() == result.fun


def test_a_kill_loses_nothing(log):
    script = f"""
import os, sys, stochopt
def f(x):
    print(flush=True)
    if os.path.exists({str(log)!r}) and len(open({str(log)!r}).readlines()) == int(sys.argv[1]):
        os._exit(9)
    return x @ x if "a" in {{"a", "b", "c"}} else 0
stochopt.record(f, [(-1, 1)] * 2, max_evals=60, log={str(log)!r})
"""
    runs = [
        subprocess.run([sys.executable, "-c", script, limit], capture_output=True, check=False)
        for limit in ("45", "0")
    ]
    assert [(each.returncode, each.stdout.count(b"\n")) for each in runs] == [(9, 45), (0, 16)]


def test_a_file_that_is_cut_anywhere_loses_only_its_last_line(log):
    expected, whole = run(Dear(), log, max_evals=3), log.read_bytes()
    ends = [place for place, byte in enumerate(whole) if byte == ord("\n")]
    for size in sorted({*range(0, len(whole), 7), *ends, *(end + 2 for end in ends[:-1])}):
        log.write_bytes(whole[:size] + b"\0" * (size % 3))
        assert same(run(dear := Dear(), log, max_evals=3), expected)
        assert dear.paid == sum(end > size for end in ends[1:])
        assert not dear.paid or log.read_bytes() == whole
    assert [*log.parent.glob("*.csv*")] == [log]


def test_random_values_are_replayed_with_the_seed_that_was_drawn(log):
    rng = np.random.default_rng(1)
    noisy = Dear(lambda x: bowl(x) + rng.normal())
    assert same(*(run(noisy, log, seed=None, noisy=True) for _ in range(2))) and noisy.paid == 60


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_larger_budget_goes_on_and_a_smaller_one_replays(vectorized, log):
    dear = Dear()
    for budget in (30, 70, 50):
        more = {"max_evals": budget, "vectorized": vectorized}
        assert same(run(dear, log, **more), run(bowl, None, **more))
    assert dear.paid == len(rows(log)) - 1 == 70


def test_a_method_that_plans_by_its_budget_keeps_to_it(log):
    run(Dear(), log, method="sa")
    refused("The log has max_evals=60", bowl, log, method="sa", max_evals=600)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"seed": 2}, "seed '1', not '2'"),
        ({"method": "crs", "options": None}, "method 'de', not 'crs'"),
        ({"options": None}, "F '0.6', not '0.8'"),
        ({"bounds": [(-2, 2)] * 2}, "another problem"),
        ({"bounds": [*BOX, (0, 1)]}, "another problem"),
        ({"maximize": True}, "another problem"),
        ({"constraints": "x <= 9"}, "another problem"),
        ({"noisy": True}, "another problem"),
        ({"x0": [0, 0]}, "another point at evaluation 1"),
        ({"options": {"F": 0.6, "CR": 0.1}}, "another point at evaluation 2"),
    ],
)
def test_the_log_of_another_run_is_refused_and_left_whole(more, words, log):
    run(Dear(), log, options={"F": 0.6})
    log.write_bytes(log.read_bytes()[:-9])
    refused(words, bowl, log, **{"options": {"F": 0.6}} | more)


def test_one_call_tells_a_mended_function_from_another(log):
    with pytest.raises(ZeroDivisionError):
        run(Dear(limit=44, error=ZeroDivisionError), log)
    refused("it gives .* for evaluation 23, not", lambda x: 2 * bowl(x), log, calls=1)
    mended = Dear(lambda x: bowl(x) + 0)
    for budget, paid in ((44, 1), (44, 1), (60, 17)):
        assert same(run(mended, log, max_evals=budget), run(bowl, None, max_evals=budget))
        assert mended.paid == paid


def test_under_noise_the_user_vouches_for_a_changed_function(log):
    expected = run(Dear(), log, noisy=True)
    refused("delete the log's column 'function'", np.sum, log, noisy=True)
    log.write_text("\n".join(",".join(row[:-2] + row[-1:]) for row in rows(log)))
    assert same(run(Dear(np.sum, 0), log, noisy=True), expected)


def test_what_counts_as_a_change_of_the_function():
    def make(scale=1, limit=5, shift=(0.0, 0.0), inner=bowl):
        calls = 0

        def f(x):
            nonlocal calls
            calls += 1
            return np.nan if calls > limit else scale * inner(x - shift)

        return f

    used = make()
    used(np.zeros(2))
    assert digest(make()) == digest(used) == digest(make(limit=9))
    others = [make(2), make(shift=np.ones(2)), make(inner=both), partial(used, 1), partial(used, 2)]
    assert len({*map(digest, [used, *others])}) == 6
    settings = make_dataclass("Settings", ["mesh"])
    assert digest(settings("fine")) == digest(settings("fine")) != digest(settings("coarse"))


def test_a_value_that_is_no_number_is_not_logged(log):
    with pytest.raises(ValueError, match="must return one number"):
        run(lambda x: None, log)
    with pytest.raises(ValueError, match="nsga2"):
        run(both, log)
    assert run(both, log, method="nsga2").nfev == 60


def resave(log, digits=10, encoding="utf-8-sig"):
    """As a spreadsheet does where the decimal mark is a comma; sorted, and with notes."""
    header, *lines = rows(log)
    lines = [
        [f"{float(n):.{digits}g}".replace(".", ",") for n in row[:4]] + row[4:] for row in lines
    ]
    table = [["Pokus č. 1"], [*header, "note"], *sorted(lines, key=lambda row: row[3]), ["Total"]]
    log.write_bytes("".join(";".join(row) + "\r\n" for row in table).encode(encoding))


@pytest.mark.parametrize(("digits", "encoding"), [(10, "utf-8-sig"), (3, "cp1250"), (15, "utf-16")])
def test_a_spreadsheet_may_round_sort_and_annotate(digits, encoding, log):
    dear = Dear()
    expected = run(dear, log, method="cma-es")
    resave(log, digits, encoding)
    theirs = log.read_bytes()
    assert same(run(dear, log, method="cma-es"), expected) and log.read_bytes() == theirs
    more = {"method": "cma-es", "max_evals": 80}
    assert same(run(dear, log, **more), run(bowl, None, **more))
    assert dear.paid == len(rows(log)) - 1 == 80
    assert log.with_name("run-edited-1.csv").read_bytes() == theirs


def test_a_spreadsheet_may_lock_and_save_the_log_while_the_run_goes_on(log, monkeypatch):
    def locked(*_, **__):
        raise PermissionError(13, "Permission denied")

    def meddle(x):
        if dear.paid == 10:
            monkeypatch.setattr(log_file, "_write", locked)
        elif dear.paid == 20:
            monkeypatch.undo()
            resave(log)
        return bowl(x)

    with pytest.warns(UserWarning, match="The run goes on") as warned:
        run(dear := Dear(meddle), log)
    assert len(warned) == 1 and [row[0] for row in rows(log)[1:]] == [*map(str, range(1, 61))]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda table: table[5].__setitem__(3, "0.125"), "Line 6: f is '0.125', but was"),
        (lambda table: table[5].__setitem__(6, table[5][6][:-3]), "Line 6 is damaged"),
        (lambda table: table[5].__setitem__(6, "log2_abc"), "later version"),
        (lambda table: table.pop(5), "Evaluation 5 is missing"),
        (lambda table: [row.pop() for row in table], "some other file"),
    ],
)
def test_an_edit_is_never_passed_over(edit, words, log):
    run(Dear(), log)
    edit(table := rows(log))
    log.write_text("".join(",".join(row) + "\n" for row in table))
    refused(words, bowl, log)


def test_a_log_that_cannot_be_kept_is_refused_before_any_call(log):
    for path, words in (
        (3, "name of a file"),
        (log / "a", "no folder"),
        (log.parent, "Cannot open"),
    ):
        with pytest.raises(ValueError, match=words):
            run(Dear(limit=0), path)
    with pytest.raises(ValueError, match="Another run is using"):
        run(lambda x: run(Dear(limit=0), log), log)


def test_a_log_of_the_first_format_replays(log):
    log.write_bytes(STORED.read_bytes())
    result = run(dear := Dear(), log, seed=None, max_evals=25, options={"population": 5})
    assert dear.paid <= 1  # another Python compiles the function otherwise
    assert same(result, run(bowl, None, seed=7, max_evals=25, options={"population": 5}))
