import pytest

from stochopt.assignments.assignment import BadKey, find_assignment, read_assignment
from stochopt.assignments.student import seed_of
from stochopt.lab.plan.link import from_link
from stochopt.lab.run.runs import make_run

VALLEY = "lab?functions=rosenbrock&contender=de&runs=20&evals=1500"
TUNE = {"id": "valley", "tune": VALLEY, "goal": 0.9}


@pytest.mark.parametrize(
    ("table", "key", "words"),
    [
        ({"tune": VALLEY}, None, "needs an id"),
        ({"id": "a b", "exercise": "de"}, "id", "letters, digits"),
        ({"id": 3, "exercise": "de"}, "id", "quotation marks"),
        ({"id": "a"}, None, "exactly one of"),
        (TUNE | {"exercise": "de"}, None, "exactly one of"),
        (TUNE | {"gaol": 1}, "gaol", "Did you mean goal"),
        (TUNE | {"goal": 90}, "goal", "share of runs"),
        (TUNE | {"goal": True}, "goal", "share of runs"),
        ({"id": "a", "tune": VALLEY}, None, "needs a goal"),
        ({"id": "a", "exercise": "de", "goal": 1}, "goal", "Only a tune"),
        ({"id": "a", "exercise": "dee"}, "exercise", "Did you mean de"),
        ({"id": "a", "tune": "somma"}, "tune", "Did you mean soma"),
        ({"id": "a", "experiment": "soma?seed=2"}, "experiment", "starts with lab"),
        (TUNE | {"tune": f"{VALLEY}&contender=pso"}, "tune", "one contender"),
        (TUNE | {"tune": f"{VALLEY}000"}, "tune", "at most 200 runs and 2,000,000"),
        (TUNE | {"tune": f"{VALLEY}&functions=moving-peaks"}, "tune", "no known, fixed optimum"),
    ],
)
def test_a_bad_table_names_its_key(table, key, words):
    with pytest.raises(ValueError, match=words) as caught:
        read_assignment(table)
    assert (caught.value.key if isinstance(caught.value, BadKey) else None) == key


def test_a_table_comes_back_whole():
    tables = (TUNE, {"id": "a", "exercise": "DE"}, {"id": "ú-1", "tune": "soma"})
    for table in (*tables, {"id": "a", "experiment": f"https://example.org/app/{VALLEY}"}):
        assignment = read_assignment(table)
        assert assignment.text and read_assignment(assignment.table) == assignment


def test_a_students_seed_never_changes_and_ignores_capitals():
    assert seed_of("Novák  Jan") == seed_of(" nova\u0301k jan") == 287982704
    assert seed_of("novak jan") != seed_of("novák jan")


def test_the_optimum_is_shifted_where_it_can_be_unless_the_link_forbids_it():
    def shifted(rest):
        return read_assignment(
            {"id": "a", "experiment": f"lab?contender=de&{rest}"}
        ).experiment.shift

    assert shifted("functions=rastrigin&functions=himmelblau")
    assert not shifted("functions=rastrigin&shift=false") and not shifted("functions=himmelblau")


def test_a_tune_counts_what_the_lab_counts_and_differs_between_students():
    link = "lab?functions=rastrigin&contender=de+population=8&runs=10&evals=400"
    tuning = read_assignment({"id": "a", "tune": link, "goal": 0.7}).tuning
    tally = tuning.mark({"F": 0.6}, "ann")
    (cell,) = from_link(tuning.link({"F": 0.6}, "ann")).cells.values()
    assert cell.contender.text == "de population=8 F=0.6" and tally.needed == (7, 10)
    assert list(tally.runs) == [bool(make_run(cell, run).nfev_near) for run in range(1, 11)]
    assert 0 < sum(tally.runs) < 10 and tally.runs != tuning.mark({"F": 0.6}, "bob").runs
    assert len({tuning.lesson({}, who, 3).query["shift"] for who in ("ann", "Ann", "bob")}) == 2


@pytest.mark.parametrize("name", ["valley", "challenge-differential_evolution"])
@pytest.mark.parametrize(
    "choices", [{"evals": 9999}, {"tol": 1}, {"function": "sphere"}, {"population": 90_000}]
)
def test_a_student_sets_only_the_options(name, choices):
    tuning = find_assignment(name, {"valley": read_assignment(TUNE)}).tuning
    with pytest.raises(ValueError, match=next(iter(choices))):
        tuning.mark(choices, "ann")


@pytest.mark.parametrize(
    ("rest", "watchable"),
    [
        ("functions=rosenbrock&functions=ackley&contender=pso+population=7", True),
        ("functions=rastrigin+rotate=30&contender=de", True),
        ("functions=rastrigin&dim=6&contender=de", False),
        ("functions=x[0]^2%2Bx[4]^2+optimum=0&dim=5&contender=cma-es", False),
        ("functions=trap&dim=12&contender=ga", True),
    ],
)
def test_the_page_opens_with_the_options_that_the_link_has(rest, watchable):
    table = {"id": "a", "tune": f"lab?{rest}&runs=3&evals=500", "goal": 1}
    tuning = read_assignment(table).tuning
    choices = tuning.choices_in(tuning.lesson({}, "ann", 0))
    first, again = (next(iter(tuning.posed(c, "ann").cells.values())) for c in ({}, choices))
    assert make_run(first, 1)[3:] == make_run(again, 1)[3:] and tuning.watchable == watchable
