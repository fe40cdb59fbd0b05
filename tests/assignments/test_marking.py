import csv
import io
import time

import pytest

from stochopt.assignments import tuning
from stochopt.assignments.marking import Marking
from stochopt.assignments.marks import Entry, Mark, to_csv
from stochopt.assignments.student import seed_of
from stochopt.exercises.catalogue import EXERCISES
from stochopt.lab.plan.link import from_link
from stochopt.lab.run.runs import make_run
from tests.support.hand_ins import ASSIGNMENTS, RIGHT, SWEEP, WRONG, handed, zipped


def marked(files):
    marking = Marking(ASSIGNMENTS)
    marking.add(files.items())
    deadline = time.monotonic() + 120
    while marking.done + len(marking.unchecked()) < len(files):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return {entry.file: entry for entry in marking.entries}


def test_each_file_gets_its_own_mark():
    found = marked(
        {
            "right": handed("valley", "ann", RIGHT),
            "late": handed("valley", "ANN", WRONG),
            "forged": b"passed = true\n" + handed("valley", "bob", WRONG),
            "budget": handed("valley", "cyril", {"evals": 99999}),
            "kind": handed("valley", "dana", "def de(): pass", key="code"),
            "other": handed("hill", "eva", RIGHT, key="options"),
            "challenge": handed("challenge-differential_evolution", "eva", RIGHT, key="options"),
            "essay": b"\x00\x01",
            "sweep": handed("sweep", "ann", f"http://example.org/{SWEEP}&seed=7", "Because."),
            "huge": handed("sweep", "bob", f"{SWEEP}&runs=99999"),
        }
    )
    passed = {name: e.mark.passed for name, e in found.items() if e.mark.passed is not False}
    assert passed == {"right": True, "challenge": True, "sweep": None}
    causes = {"late": "of 20 runs", "budget": "evals", "kind": "asks for options", "huge": "limit"}
    for name, words in (causes | {"other": "no assignment 'hill'"}).items():
        assert words in found[name].mark.detail
    assert found["right"].notes == found["late"].notes == ("One of 2 files from this student.",)

    # The numbers are those of the student's own seeds, whatever the link says.
    mark = found["sweep"].mark
    experiment = from_link(mark.link)
    assert experiment.seed == seed_of("ann") and "another seed" in mark.note
    for cell, row in zip(experiment.cells.values(), mark.numbers[1:], strict=True):
        successes = sum(bool(make_run(cell, run).nfev_near) for run in range(1, 6))
        assert row[1:3] == (cell.key[0], f"{successes} of 5")


def test_code_is_left_to_the_browser_and_copies_are_pointed_out(tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')\nx = 1\n"
    found = marked(
        {
            "ann": handed("my-de", "ann", code),
            "bob": handed("my-de", "bob", code.replace("x = 1", "# mine\nx=1")),
            "cyril": handed("my-de", "cyril", code.replace("x = 1", "x = 2")),
            "dana": handed("my-de", "dana", EXERCISES["de"].answer),
        }
    )
    assert not any(entry.mark for entry in found.values()) and not any(tmp_path.iterdir())
    assert [" ".join(entry.notes) for entry in found.values()] == [
        "The same code as bob.",
        "The same code as ann.",
        "",
        "The code is the model answer.",
    ]


def test_a_zip_dropped_again_adds_only_what_has_changed():
    marking, files = Marking(ASSIGNMENTS), {"a": handed("my-de", "ann", "1"), "b": b"?"}
    for contents in (files, files | {"a": handed("my-de", "ann", "2")}):
        marking.add([("all.zip", zipped(contents))])
    assert [entry.file for entry in marking.entries] == ["a", "a", "b"]


def test_slow_options_are_stopped(monkeypatch):
    monkeypatch.setattr(tuning, "SECONDS", 0)
    with pytest.raises(ValueError, match="too slow"):
        ASSIGNMENTS["valley"].tuning.mark(RIGHT, "ann")


def test_students_text_stays_text_in_the_csv():
    entries = [
        Entry("=a.toml", "@ann", "valley", Mark(True, 'a "b", c\nd')),
        Entry("b.toml", "007", "sweep", Mark(None, " -1;=2+2")),
    ]
    rows = csv.DictReader(io.StringIO(to_csv(entries).removeprefix("\ufeff")))
    assert [[row[key] for key in ("file", "student", "passed", "detail")] for row in rows] == [
        ["'=a.toml", "'@ann", "true", 'a "b", c\nd'],
        ["b.toml", "007", "", "' -1;'=2+2"],
    ]
