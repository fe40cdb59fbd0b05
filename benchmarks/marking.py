"""The page Marking, from the drop of a zip to the marks, on a cold server.

python -m benchmarks.marking [COUNT]
"""

import csv
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import psutil

from stochopt.exercises.catalogue import EXERCISES
from tests.support import programs
from tests.support.browser import Visitor, chromium, serve
from tests.support.hand_ins import COURSE, RIGHT, SWEEP, WRONG, handed, zipped

PATIENCE_MS = 1_800_000


def work(assignment: str, number: int) -> object:
    """A third of it is wrong. No two programs are the same, so that each needs its own check."""
    if assignment == "my-de":
        right = EXERCISES["de"].answer
        code = right if number % 3 else programs.faulty_code("de", "donors repeat")
        return f"{code}\nNUMBER = {number}\n"
    return SWEEP if assignment == "sweep" else RIGHT if number % 3 else WRONG


def processor_seconds() -> float:
    """Of the server and the browser. Other work on the machine changes it less than the wait."""
    return sum(sum(each.cpu_times()[:4]) for each in psutil.Process().children(recursive=True))


def main(count: int) -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        course, archive = Path(folder, "course.toml"), Path(folder, "all.zip")
        course.write_text(COURSE, encoding="utf-8")
        for name in ("valley", "my-de", "sweep"):
            files = {f"s{n}/a.toml": handed(name, f"s{n}", work(name, n)) for n in range(count)}
            archive.write_bytes(zipped(files))
            with serve("--course", str(course)) as server:
                page = (tab := Visitor(browser, server.url)).goto("marking").page
                page.locator("input[type=file]").set_input_files(archive)
                began, used = time.monotonic(), processor_seconds()
                (button := page.get_by_role("button", name="Marks as CSV")).wait_for(
                    timeout=PATIENCE_MS
                )
                seconds, used = time.monotonic() - began, processor_seconds() - used
                with page.expect_download() as saved:
                    button.click()
                with saved.value.path().open(encoding="utf-8-sig", newline="") as marks:
                    passed = Counter(row["passed"] for row in csv.DictReader(marks))
                print(f"{count} of {name}: {seconds:.0f} s, {used:.0f} s of computing; {passed}")
                tab.close()


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 60)
