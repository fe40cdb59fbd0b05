"""Splits a tour's Markdown into its headings, the parts under them, and the students' text."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from difflib import get_close_matches

from stochopt.tours.tour import Mistakes

_INVISIBLE = re.compile("[\u200b\u2060\ufeff\xad]")
_CHOICE = re.compile(r"[-*+–—•] *\[ ?([xX]?) ?\](?!\()\s*(.*)")
_PART = re.compile(r"(?P<bullet>[-+–—•] *|\* +|\d+[.)] +)?(?P<key>[\w*` -]{1,24}): *(?P<value>.*)")
_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z ]{0,15}")


@dataclass
class Entry:
    line: int
    key: str
    """A part's name; `text`; or `x` or a space, for a right or a wrong choice."""
    value: str

    @property
    def is_choice(self) -> bool:
        return self.key in ("x", " ")


@dataclass
class Section:
    line: int
    heading: str
    entries: list[Entry] = field(default_factory=list)


def split_sections(text: str, parts: Collection[str], mistakes: Mistakes) -> list[Section]:
    """What comes before the first stop, and then the stops."""
    sections, item = [Section(1, "")], None
    for number, typed in enumerate(re.split(r"\r\n?|\n", text), 1):
        # Editors put in no-break spaces and tabs, which look like any other space.
        line = re.sub(r"\s", " ", _INVISIBLE.sub("", typed))
        words, entries = line.strip(), sections[-1].entries
        continues = item is not None and line.startswith(" ")
        if words.startswith("# ") and len(sections) == 1:
            sections[0].heading = words[2:].strip()
        elif re.match(r"#{1,6} |##", words):
            if not words.startswith("## "):
                mistakes.add(number, "A stop's heading starts with '## '.")
            if len(sections) > 1 or re.match("##(?!#)", words):
                sections.append(Section(number, words.lstrip("# ")))
        elif entry := _entry(number, words, parts, continues, mistakes):
            entries.append(item := entry)
            continue
        elif item and words and continues:
            item.value += f" {words}"
            continue
        elif words and (told := next((each for each in entries if each.key == "text"), None)):
            told.value += f" {words}"
        elif words:
            entries.append(Entry(number, "text", words))
        item = None
    return sections


def _entry(
    line: int, words: str, parts: Collection[str], continues: bool, mistakes: Mistakes
) -> Entry | None:
    """The choice or the part on this line, however its name is spelled: `play-to`, `**at**`."""
    if choice := _CHOICE.fullmatch(words):
        return Entry(line, choice[1].lower() or " ", choice[2])
    if not (part := _PART.fullmatch(words)):
        return None
    bullet, name = part["bullet"] or "", part["key"].strip()
    key = " ".join(re.findall(r"[^\W_]+", name.lower()))
    key = next((each for each in parts if each.replace(" ", "") == key), key)
    if key not in parts:
        # Either a misspelled part, which the reader reports, or an item of a list for the students.
        alike = _PLAIN_NAME.fullmatch(name) or get_close_matches(name, parts, cutoff=0.75)
        return Entry(line, key, part["value"]) if alike and re.match("[-*+] ", bullet) else None
    if not name.islower() and (not bullet or bullet[0].isdigit() or name[0] == "*"):
        return None  # with a capital, "Then: look left" and "1. Try: this" are sentences
    if not bullet:
        if continues:
            return None
        mistakes.add(line, f"Start the line with a dash: - {words[:40]}")
    return Entry(line, key, part["value"].removeprefix("** ") if "**" in name else part["value"])
