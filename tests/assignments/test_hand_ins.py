"""Reading what students hand in, and what a learning platform makes of it."""

import gzip
import zipfile

import pytest

from stochopt.assignments.hand_in import HandIn, Unreadable, read_hand_in
from stochopt.assignments.unpacking import unpacked
from tests.support.hand_ins import zipped

CZECH = HandIn("údolí", "Jiří Dvořák", "options", {"F": "0.7"}, 'Příliš """žluťoučký"""\nkůň \\')


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_file_comes_back_however_an_editor_saved_it(encoding, end):
    assert read_hand_in(CZECH.text.replace("\n", end).encode(encoding)) == CZECH
    assert CZECH.name == "údolí-Jiří-Dvořák.toml"


def test_a_number_is_an_id_and_a_claimed_result_is_ignored():
    text = b'format = 1\nassignment = "a"\nstudent = 4711\npassed = true\noptions = {}'
    assert read_hand_in(text) == HandIn("a", "4711", "options", {})


WHOSE = b'format = 1\nassignment = "a"\nstudent = "ann"\n'


@pytest.mark.parametrize(
    ("data", "words", "student"),
    [
        (b"", "empty", ""),
        (b"%PDF-1.7\n\x00\x01\x02\xff\xfe", "not a text file", ""),
        (gzip.compress(WHOSE + b"options = {}" + b" " * 9999), "not a text file", ""),
        (b"def de(f): pass", "not a TOML file", ""),
        (b'title = "A course"', "no format and no assignment", ""),
        (WHOSE + b'code = """def de(', "damaged", "ann"),
        (WHOSE + b"options = " + b"[" * 9999, "damaged", "ann"),
        (WHOSE + b"a . 'b'." * 2000 + b"c = 1", "nested too deeply", "ann"),
        (WHOSE, "exactly one of", "ann"),
        (WHOSE + b'code = ""\nlink = ""', "exactly one of", "ann"),
        (WHOSE + b"options = 3", "must be a table", "ann"),
        (WHOSE + b"code = 3", "must be text", "ann"),
        (WHOSE.replace(b"1", b"2") + b"options = {}", "reads format 1", "ann"),
        (WHOSE.replace(b"ann", b" ") + b"options = {}", "id is empty", ""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_says_why_and_whose_it_is(data, words, student):
    with pytest.raises(Unreadable, match=words) as caught:
        read_hand_in(data)
    assert caught.value.student == student


def test_a_platforms_zip_has_folders_litter_and_students_own_zips():
    platform = {
        "Dvořák_12/": b"",
        "Dvořák_12/a.toml": b"a",
        "__MACOSX/Dvořák_12/._a.toml": b"?",
        "Dvořák_12/.DS_Store": b"?",
        "Eva_13\\mine.ZIP": zipped({"b.toml": b"b", "deep.zip": b"c"}),
        "Ivo_14/cut.zip": zipped({"c.toml": b"c"})[:-30],
        "Ivo_14/film.toml": bytes(10**6 + 1),
    }
    files = unpacked([("all.zip", zipped(platform)), ("late.toml", b"d")])
    assert [(file.name, file.data or file.fault[:20]) for file in files] == [
        ("Dvořák_12/a.toml", b"a"),
        ("Eva_13/mine.ZIP/b.toml", b"b"),
        ("Eva_13/mine.ZIP/deep.zip", b"c"),
        ("Ivo_14/cut.zip", "The zip is damaged. "),
        ("Ivo_14/film.toml", "The file is larger t"),
        ("late.toml", b"d"),
    ]


def test_a_spoilt_member_costs_only_itself():
    data = zipped({"a": b"first", "b": b"second"}, zipfile.ZIP_STORED).replace(b"first", b"worst")
    first, second = unpacked([("all.zip", data)])
    assert "damaged" in first.fault and second.data == b"second"


def test_the_limits_count_what_is_unpacked_and_what_came_before():
    thousand = unpacked([("a.zip", zipped({f"{n}": b"" for n in range(1000)}))])
    with pytest.raises(ValueError, match="1,000 files"):
        unpacked([("late.toml", b"")], thousand)
    with pytest.raises(ValueError, match="50 MB"):
        unpacked([("a.zip", zipped({f"{n}": bytes(10**6) for n in range(51)}))])
