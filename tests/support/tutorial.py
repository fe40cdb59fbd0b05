"""Examples, straight from the manual."""

import re
from pathlib import Path


def _listings(page, language):
    text = (Path(__file__).parents[2] / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


MINE, USING_MINE, CLIMB, WALK = _listings("writing-a-method.md", "python")
(TOUR,) = _listings("tours.md", "markdown")
