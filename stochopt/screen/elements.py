"""The parts of a page. `ui/elements.py` draws them in the app, `site/elements.js` in the site."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

Look = Literal["body", "caption", "info", "success", "warning", "error"]
Widget = Literal[
    "menu", "segments", "several", "toggle", "slider", "stops", "text", "paragraph", "number"
]


@dataclass(frozen=True)
class Text:
    """It is shown as it is, so it may hold what a user typed."""

    text: str
    look: Look = "body"


@dataclass(frozen=True)
class Markdown:
    text: str
    look: Look = "body"


@dataclass(frozen=True)
class Formula:
    latex: str


@dataclass(frozen=True)
class Code:
    text: str
    wraps: bool = False


@dataclass(frozen=True)
class Table:
    columns: Mapping[str, Sequence[Any]]


@dataclass(frozen=True)
class Field:
    widget: Widget
    key: str
    label: str
    value: Any
    change: Callable[[Any], None]
    _: KW_ONLY
    choices: Mapping[str, str] = field(default_factory=dict)
    """The title of each value."""
    span: tuple[float, float, float] | None = None
    """The lowest value, the highest, and the step."""
    help: str | Markdown | None = None
    placeholder: str | None = None
    shows_label: bool = True
    takes_others: bool = False
    """Whether `several` takes values that are not among its choices."""


@dataclass(frozen=True)
class Button:
    key: str
    label: str
    press: Callable[[], None]
    _: KW_ONLY
    rank: Literal["primary", "secondary", "tertiary"] = "secondary"
    help: str | None = None
    wide: bool = False
    disabled: bool = False
    waiting: str | None = None
    """What is said while a slow one works."""


@dataclass(frozen=True)
class Download:
    label: str
    file: str
    make: Callable[[], str]

    @property
    def key(self) -> str:
        return f"download_{self.label}"


@dataclass(frozen=True)
class Link:
    label: str
    slug: str
    query: Mapping[str, str | list[str]]
    leads: bool = False
    """Whether it is the page's main way onward."""


@dataclass(frozen=True)
class Slot:
    """A part that the app and the site each provide in their own way."""

    name: Literal["upload", "save", "challenges", "assignments"]
    """The last two note the subject in that list of the student's progress."""
    subject: str = ""


@dataclass(frozen=True)
class Group:
    """A `stack` is there even if empty, so that what follows it keeps its place."""

    layout: Literal["stack", "row", "columns", "fold", "popover"]
    children: Sequence["Element"]
    label: str = ""
    key: str | None = None
    help: str | None = None


Element = Text | Markdown | Formula | Code | Table | Field | Button | Download | Link | Slot | Group
Elements = Iterator[Element]


def flattened(elements: Iterable[Element]) -> Elements:
    for each in elements:
        yield from flattened(each.children) if isinstance(each, Group) else [each]
