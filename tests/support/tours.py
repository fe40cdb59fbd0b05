"""Walking a tour in the browser, and looking up its runs in Python."""

from functools import cache

from playwright.sync_api import expect

from stochopt.engine import driver
from stochopt.lessons.lesson import resolve
from stochopt.tours.checking import check
from stochopt.tours.evidence import gathered
from stochopt.tours.library import tour_of
from tests.support import claims

CUT_OFF = """async () => {
  const { player } = document.querySelector(".so-player:has(.so-stage)") ?? {};
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
  const parts = ".so-tour-body, .so-evidence, .so-side, .so-stage .so-landscape > .so-legend";
  const cut = [...document.querySelectorAll(parts)]
    .filter((part) => part.scrollHeight > part.clientHeight + 2)
    .map((part) => `CUT OFF: ${part.className} by ${part.scrollHeight - part.clientHeight} px.`);
  if (!player || innerWidth < 700) return cut;
  const box = (selector) => player.root.querySelector(selector)?.getBoundingClientRect();
  const [code, line] = [box(".so-code"), box("[aria-current=step]")];
  const roomy = innerWidth >= 1366 && innerHeight >= 635 && !player.root.matches(".so-presents");
  const least = roomy ? 170 : 140;
  const faults = {
    "the controls are below the window": box(".so-controls").bottom > innerHeight,
    "the convergence chart is low": box(".so-convergence .so-surface").height < least,
    "the line is hidden": line && (line.top < code.top - 2 || line.bottom > code.bottom + 2),
  };
  return [...cut, ...Object.keys(faults).filter((fault) => faults[fault])];
}"""
# Looking and pressing are one act, since a short play can end between two.
_SKIP = """(card) => [...card.querySelectorAll("button")]
  .find((each) => each.textContent === "Skip ahead")?.click()"""
_READY = """() => {
  const words = [...document.querySelectorAll(".so-tour, .so-evidence:not([hidden])")];
  return !words.some(({ textContent }) => textContent.includes("Making the run"));
}"""


def cut_off(visitor):
    """What does not fit the window."""
    return visitor.page.evaluate(CUT_OFF)


def walk(visitor, slug, path=None):
    """Does what each stop asks, and pauses whenever there is something new to read."""
    page = visitor.page
    if page.url.startswith(visitor.url):
        page.evaluate("localStorage.clear()")
    visitor.goto(path or slug)
    card = page.locator(".so-tour")

    def press(name):
        card.locator(f'button:is([aria-label="{name}"], :text-is("{name}"))').click()
        page.wait_for_function(_READY)

    page.get_by_role("button", name="Start the tour").wait_for()
    yield "0"
    press("Start the tour")
    for number, stop in enumerate(tour_of(slug).stops, 1):
        if number > 1:
            press("Next stop")
        expect(card).to_have_attribute("data-stop", str(number))
        if stop.lesson.chapter.settings_only:
            page.wait_for_timeout(700)  # the boards come after the card
        yield f"{number}"
        if stop.predicts:
            page.keyboard.press("PageDown")
        elif stop.choices:
            longest = max(stop.choices, key=lambda choice: len(str(choice.reason)))
            card.locator(".so-choices button").nth(stop.choices.index(longest)).click()
        if stop.tried:
            press("Do it for me")
            expect(card).not_to_contain_text("Your turn, in the sidebar")
        if stop.to:
            press("Watch")
            card.evaluate(_SKIP)
            expect(card).to_contain_text("Watch again")
        if stop.predicts or stop.choices or stop.tried or stop.to:
            yield f"{number}b"


@cache
def _visits(slug):
    return check(tour_of(slug))


def number_of(slug, heading):
    return [stop.heading for stop in tour_of(slug).stops].index(heading) + 1


def stop_at(slug, heading):
    """A stop, the frame at which it opens, and the one at which it ends once all is done."""
    claims.opened.append(heading)
    stops = tour_of(slug).stops
    (place,) = (k for k, stop in enumerate(stops) if stop.heading == heading)
    return stops[place], *_visits(slug)[place]


def ends(stop, key, values):
    """The stop's run under each value that the student could choose."""
    lesson = stop.lesson
    return [driver.run(resolve(lesson.chapter, lesson.query | {key: v}).job) for v in values]


def evidence_at(slug, heading):
    """The lab's samples that the stop shows, a row for each."""
    return gathered(stop_at(slug, heading)[0].evidence)
