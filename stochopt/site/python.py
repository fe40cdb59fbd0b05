"""Python for the browser, as files of the site."""

import base64
import pickle
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from stochopt.browser import runtime
from stochopt.lessons.lesson import Lesson
from stochopt.problems.catalogue import kinds
from stochopt.site.calls import STORED
from stochopt.site.script import write_script


def write_python(folder: Path, lessons: Iterable[Lesson]) -> list[str] | None:
    """The names of its packs, or None if it could not be fetched."""
    if runtime.fetch_once():
        return None
    folder.mkdir()
    packs = {name: (runtime.folder() / name).read_bytes() for name in runtime.PACKS}
    packs[runtime.OWN_PACK] = runtime.own_pack()
    packs["answers.pack.gz"] = runtime.pack({STORED: pickle.dumps(exact_answers(lessons))})
    for name, contents in packs.items():
        write_script(folder / f"{name}.js", base64.b64encode(contents).decode())
    for name in set(runtime.FILES) - set(runtime.PACKS):
        shutil.copyfile(runtime.folder() / name, folder / name)
    return list(packs)


def exact_answers(lessons: Iterable[Lesson]) -> dict[str, Any]:
    """Of the built-in problems, and of those that the recorded lessons pose."""
    problems = [problem for kind in kinds().values() for problem in kind.solved_in_advance()]
    problems += [lesson.job.problem for lesson in lessons]
    return {key: answer for each in problems for key, answer in each.exact_answers().items()}
