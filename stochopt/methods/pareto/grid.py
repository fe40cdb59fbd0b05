"""MOPSO's archive: undominated points, and a grid over their values that tells crowded from not."""

from typing import NamedTuple

import numpy as np

from stochopt.engine import Array, Dice, Indices, Part, Scope, StepKind, marks
from stochopt.engine.spaces.objectives import bounded, spots, undominated
from stochopt.methods.pareto.population import twice


class Archive(NamedTuple):
    points: Array
    values: Array
    cells: Indices
    """Each member's cell, as a place along each objective."""
    company: Indices
    """The number of members in each member's cell."""

    def guides(self, count: int, dice: Dice) -> Indices:
        """A roulette picks a cell with weight 1 / its members, and then one of those at random."""
        chances = 1.0 / self.company**2
        return dice.rng.choice(len(chances), count, p=chances / chances.sum())


def gridded(points: Array, values: Array, side: int) -> Archive:
    """The grid has `side` cells along each objective, and spans just these values."""
    offsets = bounded(values) - bounded(values).min(axis=0)
    extent = offsets.max(axis=0)
    cells = np.minimum(side * (offsets / np.where(extent > 0, extent, 1)), side - 1).astype(int)
    _, cell, counts = np.unique(_numbered(cells, side), return_inverse=True, return_counts=True)
    return Archive(points, values, cells, counts[cell])


def _numbered(cells: Indices, side: int) -> Indices:
    return cells @ side ** np.arange(cells.shape[1])


def update_archive(points: Array, values: Array, size: int, side: int, dice: Dice) -> Part[Archive]:
    """Keep the undominated. While there are too many, one of the fullest cell goes."""
    best = undominated(values)
    archive = gridded(points[best], values[best], side)
    if (excess := len(archive.points) - size) > 0:
        # Number the members of each cell at random, and drop those with the highest numbers.
        cell, lots = _numbered(archive.cells, side), dice.rng.random((2, len(archive.points)))
        order = np.lexsort((lots[0], cell))
        ahead = np.arange(len(order)) - np.searchsorted(cell[order], cell[order])
        kept, dropped = np.split(order[np.lexsort((lots[1], ahead))], [size])
        yield FULL(_archive=archive, dropped=dropped, excess=excess)
        archive = gridded(archive.points[kept], archive.values[kept], side)
    yield FILED(_archive=archive)
    return archive


# How the archive is shown

MOST_LINES = 50
ARCHIVE = (
    marks.line("grid_from", "grid_to", "past", scale=0.6, opacity=0.7, pane=True, legend="grid"),
    *twice("archive_x", "archive_spots", "first", scale=1.2, link="archive", legend="archive"),
)


def _lay_out(v: Scope) -> dict[str, object]:
    places = spots(v._archive.values)
    low, high = places.min(axis=0), places.max(axis=0)
    # A finer grid would be a grey patch, so only its outline is drawn.
    x, y = np.linspace(low, high, v.cells + 1 if v.cells <= MOST_LINES else 2).T

    def ends(corner: Array) -> Array:
        across, up = np.broadcast_arrays(x, corner[1]), np.broadcast_arrays(corner[0], y)
        return np.concatenate([np.column_stack(across), np.column_stack(up)])

    return {
        "archive_x": v._archive.points,
        "archive_spots": places,
        "filed": len(places),
        "grid_from": ends(low),
        "grid_to": ends(high),
        "_grid": (low, (high - low) / v.cells),
    }


def cell_of_guide(v: Scope) -> dict[str, object]:
    archive, (low, step) = v._archive, v._grid
    cell, company = archive.cells[v.guide, :2], archive.company[v.guide]
    return {
        "cell_from": low + cell * step,
        "cell_to": low + (cell + 1) * step,
        "company": company,
        "cell_chance": 1 / company / (1.0 / archive.company**2).sum(),
    }


FULL = StepKind(
    "file",
    "The archive is full",
    "{filed} points are undominated, and there is room for {archive}. So {excess} must go, each "
    "from whichever cell is then the fullest.",
    marks=twice(
        "archive_x[dropped]", "archive_spots[dropped]", "rejected", scale=0.8, legend="dropped"
    ),
    derive=_lay_out,
    event="Full archive",
)
FILED = StepKind(
    "file",
    "The archive",
    "The archive keeps points that no other in it dominates: now {filed}. A grid of {cells} cells "
    "a side is stretched over their values.",
    derive=_lay_out,
    ends_trial=True,
)
