"""The player draws each frame on its own landscape, whichever way it is reached."""

import numpy as np
import pytest

from stochopt.engine.showing.expression import evaluator
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve

DRAWN = """async (player, indices) => {
  const seen = [];
  player.landscape.follow(false);
  for (const index of indices) {
    player.transport.seek(index);
    // While the player is still drawing, the landscape may be a draft.
    while (player.request) await new Promise((resume) => setTimeout(resume, 20));
    const { layers, readout } = player.landscape.surface.shown.picture;
    const { x, y, z } = readout();
    const some = (list) => list.filter((_, k) => k % 8 === 0);
    seen.push([layers.at(-1).url(), some(x), some(y), some(z).map(some)]);
  }
  return seen;
}"""


@pytest.mark.parametrize(
    ("slug", "event", "jump"),
    [
        ("moving_peaks", "Change of landscape", "The landscape changes"),
        ("soft_selection", "Erosion", "Erode"),
    ],
)
def test_scrubbing_back_and_forth_shows_the_right_landscape(visitor, slug, event, jump):
    trace = resolve(chapters()[slug], {}).record()
    shots = trace.recorder.frame_shots
    first, second, *_, last = (k for k, s in enumerate(shots) if trace.shots[s].kind.event == event)
    indices = [first - 1, first, last, second, second - 1, first, 0]

    seen = visitor.open(slug).evaluate(DRAWN, indices)
    for index, (_, x, y, z) in zip(indices, seen, strict=True):
        landscape = evaluator(trace.plane.backdrop.tree, trace.frame(index))
        np.testing.assert_allclose(z, landscape(np.meshgrid(x, y)), rtol=1e-9, atol=1e-12)
    pictures = [picture for picture, *_ in seen]
    assert [pictures.index(picture) for picture in pictures] == [0, 1, 2, 3, 1, 1, 0]

    visitor.press("Tools")
    visitor.player.get_by_role("combobox", name="Jump to").select_option(event)
    assert visitor.frame == first
    assert visitor.player.locator(".so-title").inner_text() == jump


def test_jumping_to_the_helpers_closes_in_on_them_unless_the_whole_box_is_wanted(visitor):
    zoom = """async (player) => {
      for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
      return player.landscape.camera.magnification;
    }"""
    visitor.open("moving_peaks", method="ahpso", evals=700, frame=107).press("Tools")
    visitor.player.get_by_role("combobox", name="Jump to").select_option("Helpers")
    assert visitor.player.locator(".so-title").inner_text() == "Helpers at the best point"
    assert visitor.evaluate(zoom) > 10
    visitor.press("Follow")
    assert visitor.evaluate(zoom) == 1
