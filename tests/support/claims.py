"""Fails a session in which a chapter's tests have all run, but left out a preset or a stop.

The helpers `preset` and `stop_at` note what they open. That counts once the test has passed. The
notes travel with the reports, so that those of several workers add up.
"""

from collections import defaultdict
from pathlib import Path

import pytest

TESTS = Path(__file__).parents[1]
opened = []
"""The titles of the presets and the headings of the stops that the running test has opened."""


def claims():
    """For each chapter and tour: the files that test it, and the titles that they must open."""
    from stochopt.lessons.course import chapters
    from stochopt.tours.library import tour_of, toured

    for slug, chapter in chapters().items():
        files = [f"tests/lessons/{file.name}" for file in TESTS.glob(f"lessons/test_{slug}*.py")]
        yield files, [preset.title for preset in chapter.presets]
    for slug in toured():
        yield [f"tests/tours/test_{slug}.py"], [stop.heading for stop in tour_of(slug).stops]


class Ledger:
    def __init__(self):
        self.titles, self.incomplete = defaultdict(set), set()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, call):
        report = yield
        if call.when != "setup":
            report.opened, opened[:] = opened.copy(), []
        return report

    def pytest_runtest_logstart(self):
        opened.clear()

    def pytest_runtest_logreport(self, report):
        file = report.nodeid.partition("::")[0]
        self.titles[file].update(getattr(report, "opened", ()))
        if not report.passed:
            self.incomplete.add(file)

    def untested(self):
        ran = self.titles.keys() - self.incomplete
        if not any(file.startswith(("tests/lessons", "tests/tours")) for file in ran):
            return
        for files, titles in claims():
            if files and ran.issuperset(files):
                tested = set().union(*(self.titles[file] for file in files))
                yield from (f"{files[0]}: {title}" for title in titles if title not in tested)

    def pytest_sessionfinish(self, session):
        config = session.config
        chosen = config.option.keyword or config.option.deselect or getattr(config.option, "lf", 0)
        stopped = session.shouldfail or session.exitstatus > pytest.ExitCode.TESTS_FAILED
        partial = chosen or stopped or any("::" in each for each in config.args)
        if not (partial or hasattr(config, "workerinput")) and (left := [*self.untested()]):
            print("\nNo test opens these presets and stops:", *left, sep="\n  ")
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
