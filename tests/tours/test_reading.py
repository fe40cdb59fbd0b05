"""A lecturer's own file."""

import pytest

from stochopt import cli
from stochopt.tours import library
from stochopt.tours.checking import check
from stochopt.tours.reading import read_tour
from stochopt.tours.spans import plain, read_spans
from tests.support.tutorial import TOUR

START = "## One\n- chapter: differential_evolution\n- settings: evals=60\n"


@pytest.fixture(autouse=True)
def no_tours(monkeypatch):
    monkeypatch.setattr(library, "_own", {})


def test_the_manuals_example_says_what_happens():
    tour = read_tour(TOUR)
    aimed, stuck, mended, _ = check(tour)
    assert [stop.lesson.chapter.slug[:4] for stop in tour.stops] == ["diff"] * 3 + ["cont"]
    assert (aimed.last.title, aimed.last["i"]) == ("Mutation", 2)
    assert (stuck.last.title, mended.last.title) == ("Optimum not reached", "Optimum found")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_as_windows_saves_it_in_any_language(tmp_path, encoding):
    text = f"# Údolí\n\n{START}* Then: Šířka\n  je {{size}}.\n\nPříliš\nžluťoučký."
    (tmp_path / "a.md").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    library.add(tmp_path / "a.md")
    (stop,) = (tour := library.own_tours()["a"]).stops
    assert (tour.title, stop.text, stop.then) == (
        "Údolí",
        (("", "Příliš žluťoučký."),),
        (("", "Šířka je {size}."),),
    )


@pytest.mark.parametrize(
    ("lines", "line", "cause"),
    [
        ("- ligth: F", 4, "Did you mean light"),
        ("- play-too: end", 4, "Did you mean play to"),
        ("light: F", 4, "Start the line with a dash"),
        ("- light: G", 4, "Unknown thing to light"),
        ("- light: mark ghost", 4, "Unknown mark 'ghost'"),
        ("- at: start\n- at: end", 5, "already has 'at'"),
        ("- at:", 4, "Nothing follows"),
        ("- at: Mutaton", 4, "no 'Mutaton'. Its steps are: .*Mutation"),
        ("- at: generation 99", 4, "no 'generation 99'"),
        ("- at: end\n- play to: start", 5, "after the stop's own place"),
        ("- view: sideways", 4, "Unknown view"),
        ("- try: F > 1", 4, "written like CR >= 0.9"),
        ("- try: F >= 0.5", 4, "meet this already"),
        ("- try: CR >= 2", 4, "CR must be at most 1"),
        ("- ask: next step", 4, "asks nothing"),
        ("- ask: Why?\n- [ ] A -- a\n- [ ] B -- b", 4, r"\[x\] at a right one"),
        ("- ask: Why?\n- [x] A\n- [ ] B -- b", 5, "then the reason"),
        ("- [x] A -- a", 4, "needs a question"),
        ("\nIt is {__class__}.", 5, "no variable '__class__'"),
        ("It is {f_best:valeu}.", 4, "Did you mean value"),
        ("$\\frac12$", 4, r"cannot typeset \\frac"),
        ("### Two", 4, "starts with '## '"),
        ("## Two\n- chapter: swarm", 5, "Unknown chapter"),
        ("## Two\n- settings: CR=-1", 5, "CR must be at least 0"),
        ("## Two\n- settings: function='x", 5, "not closed"),
        ("## Two\n- chapter: landscapes\n- at: end", 6, "no run to move through"),
        ("- evidence: http://elsewhere/", 4, "link to the lab"),
        ("- evidence: lab?functions=sphere&contender=de&runs=100", 4, "at most 2,000,000"),
        ("## More\n" * 50, 53, "at most 50 stops"),
    ],
)
def test_a_mistake_is_reported_with_its_line(lines, line, cause):
    with pytest.raises(ValueError, match=f"^line {line}: .*{cause}"):
        check(read_tour(START + lines))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"## One\ntext", "a.md, line 1: Name the chapter"),
        (b"", "a.md, line 1: A tour needs a stop"),
        (b"#" * 200_001, "at most 200 kB"),
        (f"{START}Příliš".encode("cp1250"), "Save it as UTF-8"),
    ],
    ids=range(4),
)
def test_the_command_refuses_a_bad_file_before_it_serves(tmp_path, capsys, data, cause):
    (tmp_path / "a.md").write_bytes(data)
    with pytest.raises(SystemExit, match="2"):
        cli.main(["serve", "--tour", str(tmp_path / "a.md")])
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        (" ", "\xa0"),
        ("## ", "\ufeff##\t"),
        ("\n- ", "\n-\u202f"),
        ("\n- ", "\n– "),
        ("\n- ", "\n-"),
        (" -- ", " – "),
        *(("play to:", name) for name in ("play-to:", "Play_to :", "playto:", "**play to:**")),
    ],
)
def test_as_editors_and_people_type_it(clean, typed):
    def read(text):
        return [
            vars(stop) | {"lesson": stop.lesson.link, "tried": 0} for stop in read_tour(text).stops
        ]

    assert clean in TOUR and read(TOUR.replace(clean, typed)) == read(TOUR)


def test_sentences_with_a_colon_stay_text():
    (stop,) = read_tour(
        f"{START}\nThen: look.\n*Note*: this.\n1. Try: that.\n- well-known: so."
    ).stops
    assert plain(stop.text) == "Then: look. Note: this. 1. Try: that. - well-known: so."


def test_all_mistakes_are_reported_at_once_and_none_that_only_follows(tmp_path):
    lines = [
        *START.splitlines(),
        "- ligth: F",  # 4
        "- then: {nothing}",  # 5: only the run shows it
        "###Two",  # 6
        "- settings: CR=7",  # 7
        "- light: CR",
        "- ask: Why?",
        "- [x] A",  # 10
        "- [ ] B -- b",
        "## Three",
        "- settings: evals=60",
        "- at: Mutaton",  # 14
        "## Four",
        "- chapter: swarm",  # 16
        "## Five",
        "$\\frac12$",  # 18
    ]
    (tmp_path / "a.md").write_text("\n".join(lines))
    with pytest.raises(ValueError, match="ligth") as error:
        library.add(tmp_path / "a.md")
    places = [line.split(":")[0] for line in str(error.value).splitlines()]
    assert places == [f"a.md, line {k}" for k in (4, 5, 6, 7, 10, 14, 16, 18)]


def test_only_emphasis_and_symbols_are_markup():
    text = "<b>a</b> [b](http://c) ![d](e) 2*x*y, $5 and $6"
    assert read_spans(text) == (("", text),)
    assert read_spans("**x** or **y**") == (("b", "x"), ("", " or "), ("b", "y"))
    styled = (
        ("b", "a"),
        ("", " "),
        ("i", "b"),
        ("", " "),
        ("i", "τ"),
        ("sub", "max"),
        ("sup", "α"),
    )
    assert read_spans(r"**a** *b* $\tau_{max}^\alpha$") == styled
