"""A formula shown back, so that its author can see how it was understood."""

from stochopt.engine.options import as_text
from stochopt.engine.showing.expression import Tree
from stochopt.problems.formula.grammar import Formula

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_AROUND = {
    "sqrt": (r"\sqrt{", "}"),
    "cbrt": (r"\sqrt[3]{", "}"),
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
}
_NAMES = {"log10": r"\log_{10}", "log2": r"\log_{2}", "gamma": r"\Gamma", "pi": r"\pi ", "e": "e"}
_ESCAPES = str.maketrans(
    {char: f"\\{char}" for char in "{}$&#_%"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
)


def to_latex(formula: Formula) -> str:
    return _write(formula.tree, _SUM)


def _write(tree: Tree, needed: int) -> str:
    """The tree's text, in brackets if it binds less tightly than its place needs."""
    text, binding = _bare(tree)
    return text if binding >= needed else rf"\left({text}\right)"


def _bare(tree: Tree) -> tuple[str, int]:
    if not isinstance(tree, tuple):
        digits, _, exponent = as_text(tree).partition("e")
        return (rf"{digits}\cdot 10^{{{int(exponent)}}}", _PRODUCT) if exponent else (digits, _ATOM)
    name, *operands = tree
    if not operands:
        return _NAMES[name], _ATOM
    if name == "x":
        return f"x_{{{operands[0] + 1}}}", _ATOM
    if name == "name":
        return _name(operands[0])
    if name == "+":
        terms = [_write(term, _SUM if _head(term) != "+" else _PRODUCT) for term in operands]
        return "".join(t if t[0] == "-" else f"+{t}" for t in terms).removeprefix("+"), _SUM
    if name == "neg":
        return "-" + _write(operands[0], _PRODUCT), _SUM
    if name == "*":
        product = _product(operands)
        return product, _SUM if product[0] == "-" else _PRODUCT
    if name == "^":
        return f"{_write(operands[0], _ATOM)}^{{{_write(operands[1], _SUM)}}}", _POWER
    inside = ",".join([_write(operand, _SUM) for operand in operands])
    if name in _AROUND:
        return inside.join(_AROUND[name]), _ATOM
    function = _NAMES.get(name, rf"\operatorname{{{name}}}")
    return rf"{function}\left({inside}\right)", _POWER


def _name(text: str) -> tuple[str, int]:
    """A column's heading can hold anything, and is bracketed lest it be read as algebra."""
    if not text.isidentifier():
        return rf"\text{{{text.translate(_ESCAPES)}}}", _SUM
    text = text.replace("_", r"\_")
    return (text if len(text) == 1 else rf"\mathrm{{{text}}}"), _ATOM


def _product(factors: list[Tree]) -> str:
    # Left to right, as it is computed: a divisor takes all that came before it.
    if _head(factors[0]) == "neg":
        return "-" + _product([factors[0][1], *factors[1:]])
    text = _write(factors[0], _SUM if _head(factors[1]) == "over" else _PRODUCT)
    for factor in factors[1:]:
        if _head(factor) == "over":
            text = rf"\frac{{{text}}}{{{_write(factor[1], _SUM)}}}"
        else:
            written = _write(factor, _PRODUCT)
            needs_dot = written[0].isdigit() or written.startswith((r"\frac", r"\mathrm"))
            text += (r"\cdot " if needs_dot else r"\,") + written
    return text


def _head(tree: Tree) -> str | None:
    return tree[0] if isinstance(tree, tuple) else None
