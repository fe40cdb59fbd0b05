"""The lab and the published results, as a student uses them."""

import re

from playwright.sync_api import expect

from stochopt.lab.published import store
from stochopt.lab.published.comparison import tally
from stochopt.lab.published.tables import TABLES
from stochopt.lab.run.results import to_csv
from tests.support.classroom import FOR_FILES
from tests.support.lab import eventually, experiment, rows_of

SMALL = "functions=rastrigin&contender=crs&contender=de+population%3D6&runs=12&evals=600&shift=true"


def open_tab(student, name):
    student.page.get_by_role("tab", name=name, exact=True).click()


def download(student, label):
    with student.page.expect_download() as started:
        student.page.get_by_role("button", name=label).first.click()
    return started.value.path().read_text(encoding="utf-8")


def test_an_experiment_its_files_and_a_replay(visitor):
    planned = experiment(SMALL)
    rows = rows_of(planned)
    student = visitor.goto(f"lab?{SMALL}")
    page = student.page
    expect(page.locator(".so-findings li")).to_have_count(2)
    findings = page.locator(".so-findings li").all_text_contents()
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    open_tab(student, "Files")
    assert download(student, "Results (CSV)") == to_csv(planned, rows)

    open_tab(student, "Every run")
    replay = page.locator(".so-runs").last.get_by_role("link", name="Run 7:").get_attribute("href")

    student.type("Dimension", "many")
    expect(page.get_by_text("dim must be a whole number")).to_be_visible()
    expect(student.sidebar.get_by_role("textbox", name="Dimension")).to_have_value("many")
    student.type("Dimension", "3")
    expect(page.get_by_text("Only runs at d = 2")).to_be_visible()
    assert "dim=3" in page.url

    # A spreadsheet has saved half of the runs, and the rest are made again.
    resaved = re.sub(
        r"(?m)^(?!#).*",
        lambda m: m[0].replace(",", ";").replace(".", ","),
        to_csv(planned, rows[::2]),
    )
    open_tab(student, "Files")
    page.locator("input[type=file]").set_input_files(
        {"name": "results.csv", "mimeType": "text/csv", "buffer": resaved.encode("utf-16")}
    )
    expect(student.sidebar.get_by_role("textbox", name="Dimension")).to_have_value("2")
    expect(page.locator(".so-findings li")).to_have_text(findings)
    assert download(student, "Results (CSV)") == to_csv(planned, rows)

    student.open(replay).seek(-1)
    expect(student.player).to_contain_text(f"{rows[12 + 6].nfev} evaluations")
    expect(student.sentence).to_contain_text(f"{rows[12 + 6].fun:.2f}"[:-1])


def test_all_functions_side_by_side_and_their_report(visitor, visit, tmp_path):
    query = "functions=ellipsoid&functions=ellipsoid+rotate%3D45&dim=4&runs=8&evals=1500"
    page = visitor.goto(f"lab?{query}&contender=blind&contender=de+CR%3D0").page
    page.set_viewport_size({"width": 1024, "height": 640})
    matrix = page.locator(".so-matrix")
    expect(matrix).to_contain_text("mean rank")
    expect(page.locator(".so-findings li").first).to_contain_text("on ellipsoid rotate=45")
    assert matrix.evaluate("each => each.scrollWidth <= each.clientWidth")
    page.get_by_role("combobox", name="Signs against").click()
    page.get_by_role("option", name="against de CR=0").click()
    expect(matrix.locator("tbody tr").first.locator(".so-sign")).to_have_text(["−", ""])

    (file := tmp_path / "report.html").write_text(download(visitor, "Report"), encoding="utf-8")
    report = visit(**FOR_FILES).page
    report.goto(file.as_uri())
    expect(report.get_by_text("+ is better than de CR=0")).to_be_visible()
    link = report.get_by_role("link", name="This link").get_attribute("href")
    assert link.startswith(f"{visitor.url}/lab?functions=ellipsoid")
    expect(report.get_by_role("link", name="Save as SVG")).to_have_count(4)
    with report.expect_download() as started:
        report.get_by_role("link", name="Save as SVG").last.click()
    assert started.value.suggested_filename.startswith("ellipsoid-rotate-45-d-4-Final-error")
    assert ">de CR=0<" in (svg := started.value.path().read_text()) and "<image" not in svg


def test_a_contender_is_added_once_on_a_slow_network(visitor):
    page = visitor.goto("lab", functions="onemax", contender="ga", runs=2000, evals=2000).page
    expect(page.locator(".so-summary")).to_be_visible()
    expect(visitor.sidebar.get_by_role("textbox", name="Dimension")).to_have_attribute(
        "placeholder", "24"
    )
    visitor.lag(1700)  # so that the page's timer sends the choice again before it is answered
    visitor.sidebar.get_by_role("combobox", name="Add a contender").click()
    page.get_by_role("option", name="(sa)").click()
    expect(page.locator(".so-summary tbody tr")).to_have_count(2)
    visitor.lag(0)
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Stopped after")).to_be_visible()
    expect(visitor.sidebar.locator(".so-swatch")).to_have_count(2)
    assert re.findall(r"contender=(\w+)", page.url) == ["ga", "sa"]


def test_a_knapsack_of_ones_own_keeps_its_name(visitor):
    page = visitor.goto("lab", functions="sphere", contender="de", runs=2, evals=100).page
    expect(page.locator(".so-summary")).to_be_visible()
    visitor.sidebar.get_by_role("button", name="Load a knapsack").click()
    items = b"name,weight,value\ntent,4,9\nstove,1.5,4\nrope,3,6\ncapacity,5"
    page.get_by_role("dialog").locator("input[type=file]").set_input_files(
        {"name": "Long hike.csv", "mimeType": "text/csv", "buffer": items}
    )
    page.get_by_role("button", name="Use this table").click()
    expect(page.get_by_text("Long hike, d = 3")).to_be_visible()
    expect(page.locator(".so-summary")).to_contain_text("pso-binary")
    expect(visitor.sidebar.get_by_text("Long hike", exact=True)).to_be_visible()
    assert "label%3D%22Long+hike%22" in page.url


def test_a_download_on_a_slow_network_cancel_carry_on_and_the_limit(visitor):
    page = visitor.goto(
        "lab", functions="sphere", contender="crs", tol="none", runs=5000, evals=4000
    ).page
    expect(page.locator(".so-summary")).to_be_visible()
    open_tab(visitor, "Files")
    expect(page.get_by_role("button", name="Results (CSV)")).to_be_enabled()
    visitor.lag(2000)
    page.wait_for_function("Boolean(window.heldBack)")
    page.wait_for_timeout(1000)  # so the page has run again by the time the click arrives
    assert "crs,sphere,2,1," in download(visitor, "Results (CSV)")
    visitor.lag(0)

    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text(re.compile(r"Stopped after [1-9].* of 5,000 runs"))).to_be_visible()
    expect(page.locator(".so-summary")).to_be_visible()
    page.get_by_role("button", name="Carry on").click()
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()

    visitor.type("Budget", "4001")
    expect(page.get_by_text("20,005,000 evaluations")).to_be_visible()
    assert "max_evals = 4001" in download(visitor, "Experiment (TOML)")


def test_a_contender_is_changed_and_swept_without_typing(visitor):
    page = visitor.goto("lab", functions="sphere", contender="de", runs=2, evals=100).page
    visitor.sidebar.locator(".st-key-contender_0").get_by_role("button").click()
    page.get_by_role("slider", name="Population").press("ArrowRight")
    expect(page.locator(".so-summary")).to_contain_text("de population=21")
    page.keyboard.press("Escape")
    visitor.sidebar.get_by_text("Sweep an option").click()
    for label, option in (("Option", "F"), ("Second option", "CR")):
        # Scrolling closes an open list, so the field is brought to rest first.
        visitor.sidebar.get_by_text("More", exact=True).hover()
        visitor.sidebar.get_by_role("combobox", name=label).hover()
        visitor.choose(label, option)
        expect(visitor.sidebar.get_by_label(f"Values of {option}")).to_be_visible()
    expect(page.locator(".heatmaplayer image")).to_have_count(2)


def test_published_results_open_stored_and_run_live(visitor):
    page = visitor.goto("published_results").page
    expect(page.get_by_text(tally(store.stored(TABLES["simple-d2"])))).to_contain_text("Stored")
    expect(page.get_by_text("stochopt reproduce simple-d2 --out")).to_be_visible()
    visitor.sidebar.get_by_text(TABLES["es11-vs-blind"].title).click()
    expect(page.get_by_text("stochopt reproduce es11-vs-blind --out")).to_be_visible()
    runs = visitor.sidebar.get_by_role("spinbutton", name="Runs per cell")
    most = runs.get_attribute("max")
    visitor.choose("Run again", "blind")
    expect(runs).not_to_have_attribute("max", most)  # one method leaves room for more runs
    runs.fill("5")
    visitor.sidebar.get_by_role("button", name="Run it live").click()
    expect(page.get_by_text("of 6 figures agree")).to_contain_text("Live results, 5 runs")
    figures = page.locator(".so-published").inner_text()
    assert download(visitor, "Results (CSV)").count("\nblind,") == 30
    link = page.get_by_role("link", name="Link to these runs").get_attribute("href")
    assert page.url.endswith(link)
    expect(visitor.goto(link).page.locator(".so-published")).to_have_text(
        figures, use_inner_text=True
    )


def test_an_experiment_outlasts_a_reload_and_a_look_at_the_next_page(visitor):
    page = visitor.goto(
        "lab", functions="beale", contender="crs", tol="none", runs=3000, evals=3000
    ).page

    def runs_shown():
        return int(page.get_by_text("of 3,000 runs").inner_text().split()[0].replace(",", ""))

    before = eventually(lambda: (count := runs_shown()) > 100 and count)
    page.reload()
    assert runs_shown() >= before
    page.get_by_role("link", name="Next").click()
    expect(page.get_by_role("heading", name="The lab")).to_have_count(0)
    page.get_by_role("link", name="Previous").click()
    assert runs_shown() >= before
    expect(page).to_have_url(re.compile("functions=beale"))
    page.get_by_role("button", name="Cancel").click()
