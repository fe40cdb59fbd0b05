"""Installs the project into empty environments and uses it.

    python -m benchmarks.install [wheel] [git] [lowest]

`lowest` is the wheel with the oldest release of each package that `requirements.txt` admits.
"""

import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from packaging.requirements import Requirement
from playwright.sync_api import expect

from stochopt.exercises.catalogue import EXERCISES
from stochopt.lessons.course import all_pages, chapters
from tests.support.browser import ROOT, Visitor, chromium, serve
from tests.support.tours import walk
from tests.support.writing import Student

USE = Path(__file__).with_name("use_installed.py")


def lowest_versions() -> list[str]:
    """Each lower bound has to name a release that exists."""
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pins = []
    for requirement in (Requirement(line) for line in lines if line and line[0] != "#"):
        (lowest,) = (
            each.version for each in requirement.specifier if each.operator in (">=", "==")
        )
        marker = f"; {requirement.marker}" if requirement.marker else ""
        pins.append(f"{requirement.name}=={lowest}{marker}")
    return pins


def check(source: str, folder: Path, pins: Sequence[str] = ()) -> None:
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([folder / "bin" / "pip", "install", "--quiet", source, *pins], check=True)
    subprocess.run([folder / "bin" / "python", "-I", USE], cwd=folder, check=True)
    with (
        serve(command=[folder / "bin" / "stochopt", "serve"], cwd=folder) as server,
        chromium() as browser,
    ):
        visitor = Visitor(browser, server.url).without_plotly()
        visitor.goto()
        expect(visitor.page.locator(".so-course .so-steps > a")).to_have_count(len(all_pages()))
        expect(visitor.page.get_by_role("alert")).to_have_count(0)
        for slug in sorted(all_pages().keys() - chapters().keys()):
            visitor.goto(slug).page.get_by_role("tab").first.wait_for()
            expect(visitor.page.get_by_test_id("stException")).to_have_count(0)
        for slug in chapters():
            visitor.open(slug).press("Step forward")
            if visitor.frame != 1 or visitor.faults:
                sys.exit(f"{slug} fails when installed from {source}: {visitor.faults}")
        stops = list(walk(visitor, "differential_evolution"))
        student = Student(visitor.goto("write_it", exercise="de").page)
        if not student.write(EXERCISES["de"].answer).press("Check").passed:
            sys.exit(f"The exercise fails when installed from {source}: {student.said}")
        subprocess.run([folder / "bin" / "stochopt", "site", "site"], cwd=folder, check=True)
        visitor = Visitor(browser, (folder / "site").as_uri())
        if list(walk(visitor, "differential_evolution", "differential_evolution.html")) != stops:
            sys.exit(f"The site's tour differs when installed from {source}")
    print(
        f"{len(chapters())} lessons, all else, a tour, an exercise and the site work: {folder.name}"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        build = [sys.executable, "-m", "build", "--outdir", name, str(ROOT)]
        subprocess.run(build, check=True, capture_output=True)
        wheel = str(next(folder.glob("*.whl")))
        sources = {"wheel": wheel, "git": f"git+{ROOT.as_uri()}", "lowest": wheel}
        for way in sys.argv[1:] or sources:
            check(sources[way], folder / way, lowest_versions() if way == "lowest" else ())


if __name__ == "__main__":
    main()
