"""Fields made from declared options. Each shows a setting's text, and reports new text."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from stochopt.engine.options import Spec, as_text
from stochopt.screen.elements import Field, Widget

Convert = Callable[[Any], dict[str, str]]


@dataclass(frozen=True)
class Form:
    """Settings as text, and what to do when the user changes one."""

    values: Mapping[str, str]
    change: Callable[[dict[str, str]], None]
    prefix: str = "setting"

    def field(
        self,
        widget: Widget,
        name: str,
        shown: Any,
        label: str,
        convert: Convert | None = None,
        **style: Any,
    ) -> Field:
        """It reports a change of `name`, or the changes that `convert` makes of its value."""

        def change(value: Any) -> None:
            self.change(convert(value) if convert else {name: as_text(value)})

        return Field(widget, f"{self.prefix}_{name}", label, shown, change, **style)

    def menu(
        self,
        name: str,
        shown: str | None,
        label: str,
        choices: Iterable[str],
        convert: Convert | None = None,
        **style: Any,
    ) -> Field:
        """`choices` may be a mapping, which gives their titles."""
        titles = choices if isinstance(choices, Mapping) else {each: each for each in choices}
        return self.field("menu", name, shown, label, convert, choices=titles, **style)

    def text(self, name: str, label: str, **style: Any) -> Field:
        return self.field("text", name, self.values.get(name, ""), label, **style)

    def option(self, spec: Spec, titles: Mapping[str, str] | None = None) -> Field:
        """`titles` are for choices that are not to be shown as a link spells them."""

        def field(widget: Widget, shown: Any, **style: Any) -> Field:
            return self.field(widget, spec.name, shown, spec.label, help=spec.help, **style)

        try:
            value = spec.read(self.values[spec.name])
        except ValueError:
            return field("text", self.values[spec.name])  # so that a refused text can be mended
        if spec.kind == "bool":
            return field("toggle", value)
        if spec.kind == "choice":
            short = len("".join(spec.choices)) + 4 * len(spec.choices) <= 27
            choices = {each: (titles or {}).get(each, each) for each in spec.choices}
            return field("segments" if short else "menu", value, choices=choices)
        if spec.kind == "choices":
            choices = {each: each for each in (*spec.choices, *value)}
            return field("several", list(value), choices=choices, takes_others=bool(spec.own))
        if spec.stops:
            stops = {text: text for text in map(as_text, sorted({*spec.stops, value} - {None}))}
            choices = stops | ({"none": "auto"} if spec.optional else {})
            return field("stops", as_text(value), choices=choices)
        if spec.slider and value is not None and not spec.optional:
            number = int if spec.kind == "int" else float
            (low, high, step), value = map(number, spec.slider), number(value)
            # A link may hold a valid value that lies beyond the slider's usual range.
            return field("slider", value, span=(min(low, value), max(high, value), step))
        return field("text", self.values[spec.name])

    def options(self, options: Any, more: bool) -> list[Field]:
        """The fields of the options that apply: the main ones, or those under More."""
        values = dict(options)
        return [
            self.option(spec)
            for spec in options.specs().values()
            if spec.widget and spec.more == more and spec.applies(values)
        ]
