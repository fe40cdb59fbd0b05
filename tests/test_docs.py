import inspect
import re
from pathlib import Path

import pytest

import stochopt
from docs.make_reference import FILE, SOURCE_MAP, reference
from stochopt.lab.published.tables import TABLES
from stochopt.lessons.course import all_pages
from stochopt.methods import find_method, registry
from stochopt.problems.catalogue import built_ins

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_reference_is_up_to_date():
    assert FILE.read_text(encoding="utf-8") == reference(), "run python -m docs.make_reference"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!http)([^)]+)", page.read_text(encoding="utf-8")):
        name, _, anchor = target.partition("#")
        file = page.parent / name if name else page
        assert file.exists(), target
        assert not anchor or anchor in anchors(file), target


@pytest.mark.parametrize(
    "page",
    [
        "library",
        "constraints",
        "objectives",
        "many-optima",
        "noise",
        "expensive",
        "bits",
        "fitting",
    ],
)
def test_the_librarys_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8"), {}
    for example in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(example, names)
    if page == "fitting":
        assert names["result"].rss < 0.1
    else:  # These two pages say why their budgets are too small for a success.
        assert names["result"].success == (page not in ("many-optima", "expensive"))


def test_the_map_of_the_sources_names_only_what_there_is():
    for code in re.findall(r"`([^`]+)`", SOURCE_MAP):
        name, *settings = code.split()
        if name.startswith("/"):
            assert name[1:] in all_pages()
        elif name.endswith("="):
            assert name[:-1] in inspect.signature(stochopt.minimize).parameters
        elif name == "reproduce":
            assert settings[0] in TABLES
        elif name not in built_ins():
            specs = find_method(name).options.specs()
            for key, _, values in (each.partition("=") for each in settings):
                assert {*filter(None, values.split(","))} <= {*specs[key].choices}, code


def test_the_map_leaves_out_no_swarm():
    swarms = {name for name in registry() if "pso" in name}
    assert swarms - {*re.findall(r"`([\w-]+)", SOURCE_MAP)} == set()
