"""A mistake in a formula, with its place and what to write instead."""


class FormulaError(ValueError):
    def __init__(self, fault: str, position: int | None = None, advice: str = "") -> None:
        where = "" if position is None else f" at position {position + 1}"
        super().__init__(f"{fault}{where}. {advice}".strip())
