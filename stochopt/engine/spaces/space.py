"""What the driver needs to know about the candidates."""

from typing import Any, Protocol


class Space(Protocol):
    name: str
    """As in a method's `searches`."""
    dim: int
    """The length of a candidate."""

    def admit(self, points: Any) -> Any:
        """The candidates as they will be evaluated; the same object if they need no repair."""

    def written(self, point: Any) -> dict[str, Any]:
        """A candidate as the cells of a table, by their headings."""
