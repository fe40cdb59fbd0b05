"""What a page of the site asks of Python in the browser. Requests and answers are JSON."""

import gc
import json
import pickle
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from stochopt.lessons.chapter import Chapter
from stochopt.lessons.course import all_pages
from stochopt.problems.stored import ANSWERS
from stochopt.site.view import View

STORED = "stochopt/site/answers.pickle"
"""Within the packs. The site's build writes it."""
ABSENT = {
    "scipy": "SciPy",
    "moocore": "moocore",
    "pandas": "pandas",
    "clevercsv": "CleverCSV",
    "chardet": "chardet",
}


class NeedsTheApp(ModuleNotFoundError, ValueError):
    """A page refuses the setting that led to it, as it would any other."""


class AbsentPackages:
    @staticmethod
    def find_spec(name: str, *_: Any) -> None:
        if name in ABSENT:
            raise NeedsTheApp(
                f"This needs {ABSENT[name]}, which Python in a browser lacks. The app can do it."
            )


def answer(request: str, printed: Callable[[str], None]) -> str:
    given = json.loads(request)
    return _start() if given.pop("call") == "warm_up" else _view(**given)


def _start() -> str:
    sys.meta_path.insert(0, AbsentPackages)
    warnings.simplefilter("ignore", UserWarning)
    ANSWERS.update(pickle.loads((Path(__file__).parents[2] / STORED).read_bytes()))
    gc.freeze()
    gc.enable()
    return "{}"


def _view(slug: str, edits: list[tuple[str, Any]], has: list[str], **state: Any) -> str:
    """Only the last of the edits is worth a run. The page `has` some runs, by their ids."""
    chapter = all_pages()[slug]
    assert isinstance(chapter, Chapter)
    view = View(chapter, **state)
    files = [view.edit(*each, records=k == len(edits)) for k, each in enumerate(edits, 1)]
    shown = view.shown() | {"lasting": view.lasting, "files": [*filter(None, files)]}
    # The runs are JSON already, and far longer than the rest.
    runs = ",".join(f'"{id}":{run.json}' for id, run in view.runs.items() if id not in has)
    return f'{{"view":{json.dumps(shown)},"runs":{{{runs}}}}}'
