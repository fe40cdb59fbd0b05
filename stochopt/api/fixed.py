"""Equal bounds fix a coordinate. The method is given a box of the others."""

from dataclasses import replace
from typing import Any

import numpy as np

from stochopt.api.relay import relay
from stochopt.engine import Array, Box, Dice, Method, Part, Progress, Report, Search
from stochopt.engine.protocol import IS_WATCHED, Recommend
from stochopt.engine.showing.steps import Step


def without_fixed_axes(method: Method, space: Any) -> Method:
    """The method's own steps lack the fixed coordinates, so only evaluations are shown."""
    if not isinstance(space, Box) or space.width.all():
        return method
    free = space.width > 0

    def whole(points: Array) -> Array:
        filled = np.tile(space.lower, (*points.shape[:-1], 1))
        filled[..., free] = points
        return filled

    def exchange(item: Any) -> Part[Any]:
        if isinstance(item, np.ndarray):
            points, values = yield whole(item)
            moved = points[..., free]
            return item if np.array_equal(moved, item) else moved, values
        if item is IS_WATCHED:  # the steps are about fewer coordinates, so none is passed on
            return False
        if isinstance(item, Recommend):
            item = Recommend(whole(item.points))
        if isinstance(item, Progress) and item.points is not None:
            item.points = whole(item.points)
        if isinstance(item, Report):
            item = Report(**{k: whole(v) if k == "xl" else v for k, v in item.entries.items()})
        return None if isinstance(item, Step) else (yield item)

    def search(box: Box, dice: Dice, options: Any) -> Search:
        if free.any():
            return (yield from relay(method.search(box.along(free), dice, options), exchange))
        yield box.lower.copy()
        return "The bounds fix every coordinate."

    plain = Method(method.id, method.name, search)
    shown = ("search", "code", "source", "scene", "follow", "chart", "backdrop", "evaluate")
    return replace(method, **{name: getattr(plain, name) for name in shown})
