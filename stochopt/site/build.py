"""Records the site's runs, and writes its pages. `types.js` describes what they hold."""

import base64
import json
import shutil
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from joblib import Parallel, delayed

from stochopt.browser import page as writing
from stochopt.courses import home
from stochopt.courses.course import Step
from stochopt.courses.path import following
from stochopt.courses.served import served
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import to_link
from stochopt.lessons.chapter import Chapter, Page
from stochopt.lessons.chapters import lab, write_it
from stochopt.lessons.course import all_pages
from stochopt.lessons.run_cache import Packed, packed
from stochopt.replay.export import page as exported
from stochopt.replay.export.bundle import PACKAGE, bundle
from stochopt.site import pages
from stochopt.site.plan import Plan, recorded
from stochopt.site.python import write_python
from stochopt.site.script import write_script
from stochopt.site.view import View
from stochopt.tours import evidence
from stochopt.tours.lab import experiment_at, lab_tour, packed_lab_tour, settings_of
from stochopt.tours.sending import packed_tour
from stochopt.tours.tour import Stop

_STYLES = ("player/boards/board.css", "site/site.css", "site/elements.css", "screen/signpost.css")


class Site:
    def __init__(self, folder: Path, shown: Iterable[Page] | None = None) -> None:
        self.folder, self.pages = folder, list(all_pages().values() if shown is None else shown)
        self.plans = {page.slug: Plan(page) for page in self.pages if isinstance(page, Chapter)}
        self.views = {slug: plan.views() for slug, plan in self.plans.items()}
        links = {s.evidence for plan in self.plans.values() for s in plan.stops(plan.tours)}
        links |= {to_link(each) for _, each in _lab_stops() if lab.PAGE in self.pages}
        # The experiments take longest, so they go first.
        self.tasks: dict[Any, Callable[[], Any]] = {
            link: partial(evidence.shown, link) for link in sorted(filter(None, links))
        }
        for slug, views in self.views.items():
            for k, view in enumerate(views):
                self.tasks[slug, k] = partial(_record, folder, slug, view.bar, view.visit)
        self.results: dict[Any, Any] = {}
        for name in ("runs", "files"):
            (folder / name).mkdir()

    def record(self, jobs: int = -1) -> Iterator[None]:
        """Yields as each task is done."""
        results = Parallel(jobs, return_as="generator")(delayed(t)() for t in self.tasks.values())
        for name, result in zip(self.tasks, results, strict=True):
            self.results[name] = result
            yield

    def write_pages(self) -> None:
        lessons = (view.address().lesson for views in self.views.values() for view in views)
        packs = write_python(self.folder / "python", lessons)
        styles = "".join((PACKAGE / name).read_text("utf-8") for name in _STYLES)
        texts = {
            "files/site.css": exported.styles() + styles,
            "files/site.js": bundle("site/site.js") + ";\n",
            "progress.html": pages.progress_page(bundle("site/keeper.js")),
        }
        texts |= {"index.html": pages.home_page(self._welcome()), "app.html": pages.app_page()}
        for page in self.pages:
            if page is write_it.PAGE:
                data = (
                    {"config": writing.config(served().assignments.values()), "packs": packs}
                    if packs
                    else None
                )
                text = pages.writing_page(page, data)
            elif page is lab.PAGE:
                text = pages.reading_page(page, {"lab": self._lab()})
            elif plan := self.plans.get(page.slug):
                text = pages.lesson_page(plan.chapter, self._data(plan, packs))
            else:
                text = pages.reading_page(page)
            texts[f"{page.slug}.html"] = text
        for name, text in texts.items():
            # The byte order mark overrules a server that names another encoding.
            (self.folder / name).write_text(text, encoding="utf-8-sig")
        write_script(self.folder / "files" / "plotly.min.js", exported.packed_plotly())
        for name, source in _static_files().items():
            shutil.copyfile(source, self.folder / "files" / name)

    def _welcome(self) -> dict[str, Any]:
        course_map, glimpse = home.course_map(), packed(home.showpiece())
        course_map.details.update(suffix=".html")
        _write(self.folder, [glimpse, *course_map.runs])
        ids = [run.id for run in course_map.runs]
        return {"map": course_map._asdict() | {"runs": ids}, "glimpse": glimpse.id}

    def _lab(self) -> dict[str, Any]:
        views = [
            {"query": settings_of(each), "evidence": {stop.evidence: self.results[to_link(each)]}}
            for stop, each in _lab_stops()
        ]
        tours = {"": _tour(Step(lab.PAGE), partial(packed_lab_tour, with_evidence=True))}
        return {"chapter": lab.PAGE.slug, "views": views, "tours": tours, "evidence": {}}

    def _data(self, plan: Plan, packs: list[str] | None) -> dict[str, Any]:
        chapter, stops = plan.chapter, plan.stops(plan.tours)
        views = [self.results[chapter.slug, k] for k in range(len(self.views[chapter.slug]))]
        tunes = (a for a in served().assignments.values() if a.link.startswith(f"{chapter.slug}?"))
        runs_here = packs and not chapter.needs
        return {
            "chapter": chapter.slug,
            "assignments": [each.table for each in tunes],
            "views": _packed_json(views),
            "tours": {t.name: _tour(Step.of(t), partial(packed_tour, t)) for t in plan.tours},
            "evidence": {s.evidence: self.results[s.evidence] for s in stops if s.evidence},
            "python": {"packs": packs, "worker": writing.worker("stochopt.site.calls")}
            if runs_here
            else None,
            "lack": f"These runs need {chapter.needs}, which Python in a browser lacks."
            if chapter.needs
            else "This site was made without Python for the browser.",
        }


def _lab_stops() -> list[tuple[Stop, Experiment]]:
    """Before and after the change that each asks for."""
    stops = lab_tour().stops
    return [(stop, experiment_at(stop, tried)) for stop in stops for tried in (False, True)]


def _record(folder: Path, slug: str, bar: dict[str, list[str]], visit: dict[str, Any]) -> Any:
    chapter = all_pages()[slug]
    assert isinstance(chapter, Chapter)
    shown, runs = recorded(View(chapter, bar, visit))
    _write(folder, runs)
    return shown


def _write(folder: Path, runs: Iterable[Packed]) -> None:
    for run in runs:
        payload = json.loads(run.json)
        tape = payload.pop("tape")
        write_script(folder / "runs" / f"{run.id}.js", [tape, _packed_json(payload)])


def _packed_json(value: object) -> str:
    return base64.b64encode(zlib.compress(json.dumps(value).encode())).decode()


def _tour(step: Step, pack: Callable[[str | None], dict[str, Any]]) -> dict[str, Any]:
    after = following(step)
    plan = pack(after.title if after else None)
    exercise = plan["exercise"] and pages.in_site(plan["exercise"])
    onward = after and pages.in_site(after.link(touring=True))
    return {"plan": plan | {"exercise": exercise}, "onward": onward}


def _static_files() -> dict[str, Path]:
    """Copied from the app and its packages. Without the font, the pages use the system's."""
    spec = find_spec("streamlit")
    assert spec is not None and spec.origin is not None
    fonts = Path(spec.origin).parent.glob("static/static/media/SourceSansVF-*.woff2")
    return {f"{font.name.split('.')[0]}.woff2": font for font in fonts} | {
        "icon.svg": PACKAGE / "ui" / "icon.svg"
    }
