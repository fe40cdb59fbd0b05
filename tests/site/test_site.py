"""What the site holds, and where it may be written. The browser's tests use it."""

import re

import pytest

from stochopt.lessons.course import all_pages, chapters
from stochopt.site.folder import MANIFEST, writing
from stochopt.site.text import html_of, mathml_of
from stochopt.site.view import View
from tests.support.commands import status


def write(folder, **files):
    with writing(folder) as draft:
        for name, text in files.items():
            (draft / name).write_text(text)


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir() if file.name != MANIFEST}


def test_a_rebuild_replaces_its_own_files_and_keeps_the_others(tmp_path):
    folder = tmp_path / "new" / "site"
    write(folder, a="1", b="1")
    (folder / "notes").write_text("mine")
    write(folder, a="2", c="2")
    assert contents(folder) == {"a": "2", "c": "2", "notes": "mine"}
    with pytest.raises(ValueError, match="notes is not the site's own"):
        write(folder, a="3", notes="3")
    with pytest.raises(ZeroDivisionError), writing(folder) as draft:
        (draft / "a").write_text(str(1 / 0))
    assert contents(folder) == {"a": "2", "c": "2", "notes": "mine"}


def test_an_edited_list_deletes_nothing_outside(tmp_path):
    (tmp_path / "outside").write_text("mine")
    write(folder := tmp_path / "site", a="1")
    (folder / MANIFEST).write_text((folder / MANIFEST).read_text() + "../outside\n")
    write(folder, a="2")
    assert (tmp_path / "outside").exists()


@pytest.mark.parametrize(("name", "message"), [("", "did not write it"), (MANIFEST, "is a file")])
def test_the_command_refuses_what_it_did_not_write(tmp_path, capsys, name, message):
    (tmp_path / MANIFEST).write_text("mine")
    assert status(["site", tmp_path / name]) == 2
    assert message in capsys.readouterr().err
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_a_faulty_tour_is_refused_before_anything_is_written(tmp_path, capsys):
    (tmp_path / "own.md").write_text("# A\n## B\n- chapter: nowhere\n")
    assert status(["site", tmp_path / "site", "--tour", tmp_path / "own.md"]) == 2
    assert "own.md, line 3" in capsys.readouterr().err and not (tmp_path / "site").exists()


def test_every_formula_is_typeset_and_every_link_leads_to_a_page():
    for slug, page in all_pages().items():
        texts = [page.idea, *(text for pair in page.questions for text in pair)]
        if (chapter := chapters().get(slug)) and chapter.tabs:
            texts += [t for m in chapter.methods for t in chapter.tabs(chapter, m).values()]
        html = re.sub(r"<code.*?</code>", "", html_of("\n\n".join(texts)), flags=re.DOTALL)
        assert re.findall(r".{0,30}(?:\$|\\[a-zA-Z]|\*\*|:\w+\[).{0,30}", html) == [], slug
        pages = {f"{name}.html" for name in (*all_pages(), "app") if name != "lab"}
        assert set(re.findall(r'href="([^"?]*)', html)) <= pages
    assert "<msup>" in html_of("$x^2$") and "<b>" not in html_of("<b>")


def test_a_formula_keeps_the_comma_that_follows_it():
    joined = re.findall(r'<span class="site-joined">(.*?),</span>', html_of("$x$ or $y$, and $z$"))
    assert [re.sub("<.*?>", "", each) for each in joined] == ["y"]


def test_a_heading_in_a_formula_stays_text():
    assert "<img" not in mathml_of(r"\text{<img src=x>} + \text{&lt;img}")


def test_a_refused_option_goes_with_its_method():
    view = View(chapters()["noise"], {"evals": ["50"]})
    view.edit("setting_c1", 0.5)
    assert "'error'" in str(view.shown()["sidebar"])
    view.edit("setting_method", "spsa")
    assert "'error'" not in str(view.shown()["sidebar"]) and view.bar["method"] == ["spsa"]
