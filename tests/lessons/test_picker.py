from stochopt.methods import searching
from stochopt.screen.elements import Button, Field, flattened
from stochopt.screen.picker import method_picker


def test_it_opens_on_twelve_methods_and_lists_all():
    chosen = []
    parts = [*flattened([method_picker("a", "Method", "box", "de", chosen.append)])]
    buttons = [each for each in parts if isinstance(each, Button)]
    for button in buttons:
        button.press()
    assert len(buttons) == 12 and len({*chosen}) == 11 and "de" not in chosen
    assert [each.label for each in buttons if each.rank == "primary"] == ["DE"]
    assert sorted(parts[-1].choices) == sorted(searching("box"))


def test_a_handful_of_methods_is_a_plain_menu():
    menu = method_picker("a", "Method", "graph", "aco", print)
    assert isinstance(menu, Field) and (menu.value, *menu.choices) == (
        "aco",
        "sa",
        "aco",
        "pso-swap",
    )
