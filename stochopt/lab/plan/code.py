"""A user's Python function or method, as it travels to the workers."""

import pickle
from dataclasses import dataclass, field
from typing import Any, NoReturn

from stochopt.engine.checks import quoted


@dataclass(frozen=True)
class Code:
    pickled: bytes = field(repr=False)
    digest: str
    """The same in another session, as long as the code and the data that it uses are."""

    def load(self) -> Any:
        """A new copy, so that no run inherits what another has left in it."""
        return pickle.loads(self.pickled)


ABSENT = Code(b"", "")
"""Stored results name their code, but do not hold it. They can be reported, but not continued."""


def refuse(name: str, *_: Any) -> NoReturn:
    raise ValueError(
        f"The code of {quoted(name)} is not here. Only the call of stochopt.compare, or the "
        "command with its plug-in, can make more of these runs."
    )
