import base64
import csv
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import stochopt
from stochopt.engine import END_OF_GENERATION, Method, StepKind
from stochopt.engine.showing.roles import LOOKS
from stochopt.lessons.snippet import snippet
from stochopt.replay.export.page import page as page_of
from stochopt.replay.export.payload import as_json
from tests.support.browser import LAPTOP
from tests.support.classroom import download, open_alone, pixel_of, settle
from tests.support.lessons import lesson_of

CRS = "controlled_random_search"
SCROLLS = """({ ownerDocument: { documentElement: page } }) =>
  page.scrollHeight > page.clientHeight || page.scrollWidth > page.clientWidth"""
FILM = """async (base64) => {
  const video = document.createElement("video");
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  Object.assign(video, { muted: true, src: URL.createObjectURL(new Blob([bytes])) });
  const pen = new OffscreenCanvas(200, 120).getContext("2d");
  const still = () => {
    pen.drawImage(video, 0, 0, 200, 120);
    return pen.getImageData(0, 0, 200, 120).data;
  };
  await video.play();
  const first = still();
  await new Promise((ended) => video.addEventListener("ended", ended));
  const changed = still().filter((value, k) => Math.abs(value - first[k]) > 40).length;
  return { width: video.videoWidth, seconds: video.currentTime, changed };
}"""


def test_the_export_tab(visitor, visit, tmp_path):
    lesson = lesson_of(CRS, evals=200)
    trace, visitor = lesson.record(), visitor.open(CRS, evals=200, frame=3)
    frame = trace.frame(3)
    corner = visitor.player.locator(".so-landscape").bounding_box()
    x, y = np.subtract(pixel_of(visitor, frame["reflected"]), [corner["x"], corner["y"]])
    visitor.page.get_by_role("tab", name="Export").click()
    assert visitor.page.get_by_test_id("stCode").inner_text().strip() == snippet(lesson)

    whole = Image.open(download(visitor, "Frame as PNG", tmp_path)).convert("RGB")
    margin, scale = 12, 2
    at_y = whole.getpixel((scale * (x + margin), scale * (y + margin)))
    assert "#{:02x}{:02x}{:02x}".format(*at_y) == LOOKS["trial"].light

    svg = ElementTree.parse(download(visitor, "Frame as SVG", tmp_path)).getroot()
    texts = ["".join(each.itertext()) for each in svg.findall(".//{*}text")]
    assert {"y", "g", "v", "simplex", frame.title} <= set(texts)
    assert frame.sentence in " ".join(texts)
    points = [each for each in svg.findall(".//{*}path") if each.get("class") == "point"]
    assert len(points) > len(frame["points"])

    visitor.page.get_by_label("With the words and charts").uncheck()
    alone = Image.open(download(visitor, "Frame as PNG", tmp_path))
    assert alone.height == whole.height and alone.width < 0.6 * whole.width

    with download(visitor, "Evaluations as CSV", tmp_path).open() as table:
        assert min(float(row["f"]) for row in csv.DictReader(table)) == trace.result.fun

    file = download(visitor, "Player as HTML", tmp_path)
    offline = visit(tmp_path.as_uri(), offline=True)
    requests = []
    offline.page.on("request", lambda request: requests.append(request.url))
    offline.open(f"{file.name}#frame=3").rest()
    assert (offline.frames, offline.sentence.inner_text()) == (len(trace), frame.sentence)
    assert offline.player.locator(".so-landscape .scatterlayer .trace").count() > 0
    offline.page.keyboard.press("PageDown")
    assert offline.frame == 4
    assert not offline.player.evaluate(SCROLLS)
    assert offline.player.bounding_box()["height"] > 0.85 * LAPTOP["height"]
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [file.as_uri()]


def test_a_video_of_the_playback(visit, tmp_path):
    visitor = open_alone(visit, tmp_path, lesson_of(CRS, evals=40))
    visitor.pace("generation")
    visitor.press("Save…")
    file = download(visitor, "Record a video", tmp_path)
    assert file.suffix in (".mp4", ".webm") and visitor.frame == visitor.frames - 1
    film = visitor.page.evaluate(FILM, base64.b64encode(file.read_bytes()).decode())
    assert film["width"] >= 1200 and film["seconds"] > 0.5 and film["changed"] > 100

    visitor.page.evaluate("delete window.MediaRecorder")
    visitor.press("Save…")
    visitor.press("Record a video")
    expect(visitor.player.get_by_text("This browser cannot record video.")).to_be_visible()


def test_the_file_fits_a_slide_and_two_in_a_notebook_keep_apart(visit, tmp_path):
    one = stochopt.record("himmelblau", method="crs", seed=1, max_evals=100)
    other = stochopt.record(lambda x: x @ x, [(-1, 1)] * 3, "de", seed=1, max_evals=100)
    one.to_html(tmp_path / "run.html")
    slide = '<iframe src="run.html" sandbox="allow-scripts" width="800" height="450"></iframe>'
    cells = f'<div style="width: 900px">{one._repr_html_()}{other._repr_html_()}</div>'
    (tmp_path / "page.html").write_text(f'<meta charset="utf-8">{slide}{cells}', encoding="utf-8")
    page = visit(tmp_path.as_uri(), offline=True).goto("page.html").page
    players = [page.frame_locator(f"iframe >> nth={k}").locator(".so-player") for k in range(3)]
    for player, trace in zip(players, (one, one, other), strict=True):
        expect(player).to_have_attribute("data-frames", str(len(trace)))
        assert not player.evaluate(SCROLLS)
    expect(players[0]).to_have_attribute("data-rests", "")

    players[2].get_by_role("button", name="Step forward").click()
    page.keyboard.press("ArrowRight")
    assert [player.get_attribute("data-frame") for player in players] == ["0", "0", "2"]
    expect(players[2].get_by_role("status")).to_have_text(other.frame(2).sentence)


def test_markup_stays_text(visit, tmp_path):
    markup = '</script><!--<script><b class="bold">&amp;</b>'
    say = StepKind("say", "Say", "{words}", ends_trial=True)

    def search(box, dice, options):
        while True:
            yield box.first_point(dice)
            yield say(words=markup)
            yield END_OF_GENERATION

    method = Method("own", markup, search, code=f"{markup}  # say evaluate")
    stochopt.record("sphere", method=method, seed=1, max_evals=3).to_html(tmp_path / "run.html")
    visitor = settle(visit(tmp_path.as_uri()).open("run.html#frame=1"))
    assert visitor.sentence.inner_text() == markup
    assert visitor.page.title().startswith(markup)
    assert visitor.page.locator(".bold").count() == 0


def test_a_slow_function_is_shown_by_its_evaluated_points(visit, tmp_path):
    trace = stochopt.record(lambda x: x @ x, [(-1, 1)] * 2, seed=1, max_evals=30).sample(0)
    (tmp_path / "run.html").write_text(page_of(as_json(trace), "Slow", plotly=False), "utf-8")
    visitor = visit(tmp_path.as_uri()).open("run.html")
    expect(visitor.player).to_contain_text("trace.sample(11) adds the landscape")
    expect(visitor.player).to_contain_text("evaluated (better is bigger)")
