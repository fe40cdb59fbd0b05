import numpy as np
from playwright.sync_api import expect

from tests.support.classroom import ghost, labels
from tests.support.lessons import lesson_of

DE = "differential_evolution"
SETTINGS = {"function": "sphere", "F": 0.8, "evals": 400}


def test_a_pinned_run_stays_as_a_ghost(visitor):
    pinned = lesson_of(DE, **SETTINGS).record()
    visitor.open(DE, **SETTINGS).seek(-1)
    assert ghost(visitor) is None and ghost(visitor, 0) is None
    visitor.press("Pin run")
    with visitor.new_run():
        visitor.sidebar.get_by_role("slider", name="Scale F").press("ArrowLeft")
    assert visitor.frame == visitor.frames - 1

    assert "pinned: F = 0.8" in labels(visitor) and "pinned" in labels(visitor, 0)
    path = ghost(visitor)
    np.testing.assert_allclose(path[[0, -1]], [pinned.frame(0)["best"], pinned.result.x], atol=1e-6)
    np.testing.assert_allclose(ghost(visitor, 0)[-1], [400, np.log10(pinned.result.fun)])
    assert lesson_of(DE, **SETTINGS | {"F": 0.75}).record().result.fun != pinned.result.fun

    # Earlier in the run, the ghost has made as many evaluations and no more.
    visitor.seek(500)
    assert ghost(visitor, 0)[-1, 0].round() == visitor.evaluate(
        "(p) => p.transport.frame.evaluations"
    )

    # On another landscape it would mislead.
    with visitor.new_run():
        visitor.choose("Landscape", "Himmelblau")
    visitor.press("Tools")
    expect(visitor.player.get_by_role("button", name="Pin run", pressed=False)).to_be_visible()
    assert ghost(visitor) is None and ghost(visitor, 0) is None
