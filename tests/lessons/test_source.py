"""The Source tab shows every method's algorithm, and briefly."""

import ast
import re
from dataclasses import replace

import pytest

import stochopt
from stochopt.engine import Box, Dice, Options, Search
from stochopt.lessons.source import introduction, listing, sources
from stochopt.methods import find_method, namesakes, registry
from stochopt.methods.de import de
from tests.support.methods import choices

MOST_LINES = 110
METHODS = [each for name in registry() for each in namesakes(name)]
PROBLEMS = {"box": "sphere", "bits": "onemax", "objectives": "zdt1"}


def options_of(method, given=None):
    name = PROBLEMS.get(method.searches[0])
    return method.options.resolve(
        given, stochopt.problem(name) if name else stochopt.graph("clusters")
    )


def only_delegates(text):
    """It has neither a loop nor arithmetic, or its search ends by calling one that is missing."""
    nodes = list(ast.walk(ast.parse(text)))
    shown = {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    for node in nodes:
        if isinstance(node, ast.FunctionDef) and getattr(node.returns, "id", "") == "Search":
            call = re.match(r"return \(?(yield from )?[\w.]*?(\w+)\(", ast.unparse(node.body[-1]))
            if call and call[2] not in shown:
                return True
    arithmetic = ast.Add | ast.Sub | ast.Mult | ast.Div
    return not any(isinstance(node, ast.For | ast.While | arithmetic) for node in nodes)


@pytest.mark.parametrize("method", METHODS, ids=lambda each: f"{each.id}-{each.searches[0]}")
def test_a_listing_is_short_and_holds_the_algorithm(method):
    for given in choices(method) if callable(method.listing) else [{}]:
        options = options_of(method, given)
        text = listing(method, options)
        assert len(text.splitlines()) <= MOST_LINES, given
        assert "in another library" in introduction(text) or not only_delegates(text), given
        files = "".join(sources(method, options).values())
        assert all(line.strip() in files for line in text.splitlines() if "# in part" not in line)


def search(box: Box, dice: Dice, options: Options) -> Search:
    return de.search(box, dice, options)


def test_a_listing_that_only_delegates_is_noticed():
    assert only_delegates(listing(replace(de.DE, search=search, listing=()), Options()))
    on_bits = find_method("sa", "bits")
    assert only_delegates(listing(replace(on_bits, listing=()), options_of(on_bits)))


@pytest.mark.parametrize(
    ("name", "given", "shown", "absent"),
    [
        ("de", {}, "r1 + F * (r2 - r3)", "def best_2"),
        ("de", {"mutation": "best/2"}, "best + F * (r1 + r2 - r3 - r4)", "def rand_1"),
        ("de", {"crossover": "exp"}, "def exponential", "def binomial"),
        ("crs", {}, "y = g + U * (g - points[vertex])", "StepKind"),
        ("nelder-mead", {}, "r = g + alpha * (g - w)", "StepKind"),
        ("jde", {}, "REDRAW = 0.1", "class JdeOptions"),
        ("scipy-direct", {}, "scipy.direct(", "differential_evolution"),
    ],
)
def test_the_listing_follows_the_options_and_names_its_numbers(name, given, shown, absent):
    method = find_method(name)
    text = listing(method, options_of(method, given))
    assert shown in text
    assert absent not in text


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("de", "the core"),
        ("pso", "the core"),
        ("pso-fips", "changes in `Swarm`"),
        ("scipy-de", "another library"),
    ],
)
def test_the_introduction_says_what_kind_of_listing_follows(name, words):
    method = find_method(name)
    assert words in introduction(listing(method, options_of(method)))
