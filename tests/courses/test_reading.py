"""Reading a course file, and the path that follows from it."""

import re
import subprocess
import sys
import tomllib
import unicodedata
from pathlib import Path
from unittest.mock import patch

import pytest

from stochopt.courses import home, path, served
from stochopt.courses.course import Step
from stochopt.courses.lines import Lines
from stochopt.courses.reading import read_course
from stochopt.lessons.course import all_pages
from stochopt.tours import library
from tests.support.commands import status

TOUR = "# Údolím\n\n## Začátek\n- chapter: nelder_mead\n- settings: evals=20\n\nTři body.\n"
COURSE = """\
format = 1
title = "Optimalizace, léto"

[[weeks]]
title = "Diferenciální evoluce"
pages = ["differential_evolution", "lab"]
tours = ["tours/valley.md"]

[[weeks.assignments]]
id = "údolí"
tune = "lab?functions=rosenbrock&contender=de&runs=20&evals=1500"
goal = 0.9  # the share

[[weeks]]
pages = ["lab", "race", "soma"]

[[weeks.assignments]]
id = "my-de"
exercise = "de"
"""


@pytest.fixture
def write(tmp_path):
    (tmp_path / "tours").mkdir()
    (tmp_path / "tours" / "valley.md").write_text(TOUR, encoding="utf-8")

    def written(text, encoding="utf-8"):
        (file := tmp_path / "kurz.toml").write_bytes(text.encode(encoding))
        return file

    with patch.object(served, "_served", None), patch.dict(library.own_tours(), clear=True):
        yield written


def mistakes(file):
    with pytest.raises(ValueError) as raised:
        read_course(file)
    return str(raised.value).splitlines()


def links(steps):
    return [step.link() for step in steps]


def test_the_file_orders_the_pages_and_the_rest_are_further_topics(write):
    served.serve(write(COURSE))
    own = served.served()
    assert [week.title for week in own.weeks] == ["Diferenciální evoluce", "Week 2"]
    assert list(own.assignments) == ["údolí", "my-de"]
    tour = "nelder_mead?tour=1&of=valley"
    assert links(own.steps) == ["differential_evolution", "lab", tour, "race", "soma"]
    named = {"differential_evolution", "lab", "race", "soma"}
    assert {*links(path.further())} == all_pages().keys() - named
    assert path.around(own.steps[-1])[1] == []
    assert path.following(own.steps[2]).link(touring=True) == "soma?tour=1"  # a race has no tour
    assert path.around(Step(all_pages()["nelder_mead"]))[1][0] in path.further()
    first, second = home.course_map().details["weeks"]
    assert first["steps"][1]["picture"] and not second["steps"][0]["picture"]


def test_every_page_has_a_picture_for_the_course_that_names_it():
    for page in all_pages().values():
        frames = home.thumbnail(page).frames
        assert -frames <= page.thumbnail.frame < frames


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_as_windows_saves_it(write, encoding):
    text = COURSE.replace('"tours/valley.md"', r"'tours\valley.md'").replace("\n", "\r\n")
    own = read_course(write(text, encoding))
    assert own.title == "Optimalizace, léto" and own.steps[2].title == "Tour: Údolím"


def test_an_id_is_the_same_however_its_accents_are_stored(write):
    assert "údolí" in read_course(write(unicodedata.normalize("NFD", COURSE))).assignments


def test_all_mistakes_come_together_each_on_its_line(write, capsys):
    file = write("""\
titel = "x"
[[weeks]]
title = 3
pages = [
  "soma",  # "nowhere"
  "diferential_evolution",
]
tours = ["lost.md", "tours/valley.md"]
[[weeks.assignments]]
id = "a"
text = '''
[[weeks]]
id = "a"'''
exercise = "dee"
[[weeks]]
pages = "lab"
[[weeks.assignments]]
id = "a"
tune = "lab?functions=sphere&contender=de&evals=100"
goal = 90
[[weeks.assignments]]
experiment = "lab?functions=sphere&contender=de"
[[weeks.assignments]]
id = "large"
experiment = "lab?functions=sphere&contender=de&runs=1000"
""")
    (file.parent / "tours" / "valley.md").write_text(TOUR.replace("evals", "evls"), "utf-8")
    assert status(["site", file.parent / "site", "--course", file]) == 2
    expected = [
        (1, "Did you mean title?"),
        (3, "must be text"),
        (6, "Did you mean differential_evolution"),
        (8, "There is no tour file"),
        (8, "valley.md, line 5: "),
        (14, "'dee'"),
        (16, "is a list"),
        (18, "Line 10 has the id 'a' too"),
        (20, "The goal is"),
        (21, "needs an id"),
        (25, "the limit in the browser"),
    ]
    for said, (line, words) in zip(capsys.readouterr().err.splitlines(), expected, strict=True):
        assert f"kurz.toml, line {line}: " in said and words in said
    assert not (file.parent / "site").exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: A course needs a week"),
        ("format = 2\nanything = 1", "line 1: This version reads format 1"),
        ("\ntitle = „Kurz“", "line 2: This is not valid TOML.*straight quotation marks"),
        ("format =\xa01", "no-break space"),
        ("goal = 0,9", "decimal point"),
        (r'tours = ["own\valley.md"]', "write / for"),
        ('[[weeks]]\npages = ["lab"\n\n', "line 2: This is not valid TOML"),
        ('\n[weeks]\npages = ["lab"]', "line 2: .*two brackets"),
        ("[[weeks]]\n[[assignments]]", "line 2: Unknown key of a course"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("[[weeks]]\n" * 61, "line 61: A course has at most 60 weeks"),
        ("[[weeks]]\n" + "[[weeks.assignments]]\n" * 201, "line 202: .*at most 200 assignments"),
        ("#" * 200_001, "at most 200 kB"),
    ],
    ids=lambda value: value[:20],
)
def test_one_clear_message(write, text, message):
    (said,) = mistakes(write(text))
    assert re.search(message, said)


def test_a_code_page_is_refused_rather_than_garbled(write):
    assert "Save it as UTF-8" in mistakes(write(COURSE, "cp1250"))[0]


def test_lines_are_found_in_every_spelling_of_toml():
    text = '''\
"a.b" . c = 1979-05-27 07:32:00 # [x]
s = """ \\""" = [
"""""
weeks = [
  { title = '#]', pages = [[], "x",
     "y"] },
  {},
]
[[t]]
[[t]]
[t.u]
v = ""'''
    assert tomllib.loads(text)["t"][1]["u"]["v"] == ""
    of = Lines(text).of
    assert (of("a.b", "c"), of("s"), of("weeks"), of("weeks", 1)) == (1, 2, 4, 7)
    assert (of("weeks", 0, "pages", 1), of("weeks", 0, "pages", 2)) == (5, 6)
    assert (of("t", 0, "missing"), of("t", 1), of("t", 1, "u", "v")) == (9, 10, 12)


def test_a_lecturer_starts_from_a_copy_and_loses_no_file(tmp_path):
    file = tmp_path / "mine.toml"
    assert status(["course", file]) == 0
    assert read_course(file).weeks == served.served().weeks
    listed = re.search(r'"Further topics":(.*?)# A week', file.read_text("utf-8"), re.DOTALL)
    assert sorted(re.findall(r"\w+", listed[1])) == sorted(links(path.further()))
    file.write_text("mine")
    assert status(["course", file]) == 2 and file.read_text() == "mine"


def test_the_manuals_example_is_a_course(write, tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text(encoding="utf-8")
    (tmp_path / "valley.md").write_text(TOUR, encoding="utf-8")
    own = read_course(write(re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1]))
    assert {each.kind for each in own.assignments.values()} == {"tune", "exercise", "experiment"}


def test_the_package_loads_no_heavy_library():
    code = "import sys, stochopt.courses.path; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"streamlit", "scipy", "pandas"}.isdisjoint(loaded)
