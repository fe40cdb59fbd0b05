"""Records the site's runs, and writes its pages. `types.js` describes what they hold."""

import shutil
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from joblib import Parallel, delayed

from stochopt.lessons import home
from stochopt.lessons.chapter import Chapter, Page
from stochopt.lessons.chapters import landscapes, write_it
from stochopt.lessons.chapters.landscapes import boards
from stochopt.lessons.course import chapters, course
from stochopt.lessons.lesson import PACES, Lesson, Query, resolve
from stochopt.lessons.run_cache import Board, Packed, id_of, packed
from stochopt.replay.export import page as exported
from stochopt.replay.export.bundle import PACKAGE, bundle
from stochopt.site import pages
from stochopt.site.plan import Plan, has_slider
from stochopt.site.python import write_python
from stochopt.site.script import script_of
from stochopt.site.text import html_of
from stochopt.tours import evidence
from stochopt.tours.library import toured
from stochopt.tours.sending import following, packed_tour, titled
from stochopt.tours.tour import Tour

GAMES = 8


class Site:
    def __init__(self, folder: Path, shown: Iterable[Page] | None = None) -> None:
        self.folder, self.pages = folder, list(course().values() if shown is None else shown)
        self.plans = {page.slug: _plan(page) for page in self.pages if _has_runs(page)}
        links = {s.evidence for plan in self.plans.values() for s in plan.stops(plan.tours)}
        # The experiments take longest, so they go first.
        self.tasks: list[Callable[[], dict[str, Any]]] = [
            partial(_run_evidence, link) for link in sorted(filter(None, links))
        ]
        for slug, plan in self.plans.items():
            lessons = plan.lessons.values() if slug in chapters() else ()
            self.tasks += [partial(_record, folder, slug, each.query) for each in lessons]
        self.evidence: dict[str, Any] = {}
        self._written: set[str] = set()
        for name in ("runs", "files"):
            (folder / name).mkdir()

    def record(self, jobs: int = -1) -> Iterator[None]:
        """Yields as each task is done."""
        for found in Parallel(jobs, return_as="generator")(delayed(t)() for t in self.tasks):
            self.evidence |= found
            yield

    def write_pages(self) -> None:
        course_map = home.course_map()
        tiles = [tile | {"challenge": False} for tile in course_map.details["pages"]]
        course_map.details.update(pages=tiles, suffix=".html")
        welcome = {"map": self._board(course_map), "glimpse": self._run(packed(home.showpiece()))}
        texts = {"index.html": pages.home_page(welcome), "app.html": pages.app_page()}
        for page in self.pages:
            if page is write_it.PAGE:
                text = pages.writing_page(page, write_python(self.folder / "python"))
            else:
                plan = self.plans.get(page.slug)
                text = self._page(plan) if plan else pages.reading_page(page)
            texts[f"{page.slug}.html"] = text
        styles = (PACKAGE / name for name in ("player/boards/board.css", "site/site.css"))
        texts["files/site.css"] = exported.styles() + "".join(s.read_text("utf-8") for s in styles)
        texts["files/site.js"] = bundle("site/site.js") + ";\n"
        for name, text in texts.items():
            # The byte order mark overrules a server that names another encoding.
            (self.folder / name).write_text(text, encoding="utf-8-sig")
        for name, source in _static_files().items():
            shutil.copyfile(source, self.folder / "files" / name)

    def _page(self, plan: Plan) -> str:
        chapter, place = plan.chapter, {link: k for k, link in enumerate(plan.lessons)}
        data = {
            "chapter": chapter.slug,
            "lessons": [self._lesson(each, plan, place) for each in plan.lessons.values()],
            "presets": [
                {"title": each.title, "watch": html_of(each.watch), "lesson": place[lesson.link]}
                | {"frame": each.frame, "pace": PACES.index(each.stepping)}
                for each, lesson in zip(chapter.presets, plan.presets, strict=True)
            ],
            "tours": {tour.name: _tour(tour) for tour in plan.tours},
            "evidence": {
                _in_site(stop.evidence): self.evidence[stop.evidence]
                for stop in plan.stops(plan.tours)
                if stop.evidence
            },
        }
        methods = dict.fromkeys(each.query["method"] for each in plan.lessons.values())
        return pages.lesson_page(chapter, methods, data)

    def _lesson(self, lesson: Lesson, plan: Plan, place: dict[str, int]) -> dict[str, Any]:
        knobs = plan.knobs[lesson.link]
        others = {k: text for k, text in lesson.changed_settings.items() if k not in knobs and text}
        entry = {
            "query": lesson.query,
            "knobs": [_knob(lesson, key, links, place) for key, links in knobs.items()],
            "others": [[lesson.label(key), titled(key, text)] for key, text in others.items()],
        }
        if lesson.chapter is not landscapes.PAGE:
            return entry | {"run": id_of(lesson.link)}
        if lesson.query["view"] == "game":
            return entry | {"boards": [self._board(boards.game(lesson.job.seed))]}
        shown = (boards.picker(lesson.query["function"]), boards.gallery(lesson))
        return entry | {
            "boards": [*map(self._board, shown)],
            "facts": html_of(boards.facts(lesson)),
        }

    def _board(self, board: Board) -> dict[str, Any]:
        return board._asdict() | {"runs": [*map(self._run, board.runs)]}

    def _run(self, run: Packed) -> str:
        if run.id not in self._written:  # many boards share their runs
            self._written.add(run.id)
            _write(self.folder, run)
        return run.id


def _has_runs(page: Page) -> bool:
    return page.slug in chapters() or page is landscapes.PAGE


def _plan(page: Page) -> Plan:
    assert isinstance(page, Chapter)
    plan = Plan(page)
    if page is landscapes.PAGE:
        plan.add_grid(plan.opening, {"function": boards.picker().details["names"]})
        plan.add_grid(plan.opening, {"view": ["gallery", "game"]})
        seeds = [str(seed + 1) for seed in range(GAMES)]
        plan.add_grid(resolve(page, {"view": "game"}), {"seed": seeds})
    return plan


def _record(folder: Path, slug: str, query: Query) -> dict[str, Any]:
    _write(folder, packed(resolve(chapters()[slug], query)))
    return {}


def _run_evidence(link: str) -> dict[str, Any]:
    return {link: evidence.shown(link)}


def _write(folder: Path, run: Packed) -> None:
    (folder / "runs" / f"{run.id}.js").write_bytes(script_of(run.json))


def _knob(lesson: Lesson, key: str, links: dict[str, str], place: dict[str, int]) -> dict[str, Any]:
    spec, texts = lesson.specs.get(key), list(links)
    if sliding := bool(spec and has_slider(spec)):
        texts.sort(key=lambda text: float("inf" if text == "none" else text))
    words = {"none": "auto"} if sliding else {"true": "on", "false": "off", "": "none"}
    return {
        "key": key,
        "label": lesson.label(key),
        "help": spec.help if spec else "",
        "slides": sliding,
        "values": [[words.get(text, titled(key, text)), place[links[text]]] for text in texts],
    }


def _tour(tour: Tour) -> dict[str, Any]:
    plan, after = packed_tour(tour), following(tour)
    stops = [stop | {"evidence": _in_site(stop["evidence"])} for stop in plan["stops"]]
    plan = plan | {"exercise": _in_site(plan["exercise"])}
    onward = f"{after}.html" + "?tour=1" * (after in toured())
    return {"plan": plan | {"stops": stops}, "onward": onward}


def _in_site(link: str | None) -> str | None:
    return link and link.replace("?", ".html?", 1)


def _static_files() -> dict[str, Path]:
    """Copied from the app and its packages. Without the font, the pages use the system's."""
    spec = find_spec("streamlit")
    assert spec is not None and spec.origin is not None
    fonts = Path(spec.origin).parent.glob("static/static/media/SourceSansVF-*.woff2")
    return {f"{font.name.split('.')[0]}.woff2": font for font in fonts} | {
        "plotly.min.js": exported.plotly_folder() / "plotly.min.js",
        "icon.svg": PACKAGE / "ui" / "icon.svg",
    }
