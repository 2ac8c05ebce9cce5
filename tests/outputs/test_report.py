"""The report in headless Chromium, with no network. Every test also fails on a script error."""

import re
import shutil

import pytest

from tasks.outputs.report import write_report
from tests.outputs.browser import Report
from tests.outputs.plans import HOSTILE_DEPOTS, HOSTILE_NAMES, HOSTILE_SCENARIO, shown, write
from tests.projects import rows

BLUE, ORANGE = "#2563b0", "#e07b1a"
TILES = "http://127.0.0.1/tiles/{z}/{x}/{y}.png?key=k"


@pytest.fixture(scope="module")
def tab():
    playwright = pytest.importorskip("playwright.sync_api")
    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not found:
        pytest.skip("needs Chromium on PATH")
    with (
        playwright.sync_playwright() as driver,
        driver.chromium.launch(executable_path=found, args=["--disable-gpu", "--disable-quic"]) as browser,
    ):
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.set_default_timeout(90_000)
        yield Report(page)


@pytest.fixture
def open_report(tab, tmp_path):
    def write_and_open(planned, tile_colour=None, **options):
        return tab.open(write(write_report, planned, tmp_path / "plan.html", **options), tile_colour)

    yield write_and_open
    assert tab.errors == []


def test_the_page_fetches_nothing_shows_the_week_and_prints_it(open_report, plain):
    report = open_report(plain)
    page = report.page

    [(cost,)] = rows(plain, "select sum(cost) from routes")
    assert page.locator(".headlines .value").all_inner_texts()[::2] == [f"{cost:,.0f}", "4", "81.2%"]
    assert "▲ 300.0% on 2026-W09" in page.locator(".headlines").inner_text()
    assert report.layer("routes")["colour"] == [BLUE, BLUE, BLUE, ORANGE]
    assert {BLUE, ORANGE} <= report.colours()
    assert report.column("unplanned-table", "Reason") == ["unknown dealer"]
    assert report.column("problem-table", "Value") == ["-1"]
    assert "estimated from straight lines" in page.locator("header").inner_text()
    assert report.requests == []
    assert page.locator("#show-streets").count() == 0

    assert page.pdf().startswith(b"%PDF")
    page.emulate_media(media="print")
    assert page.locator(".still:visible").count() == 7
    assert page.locator("aside").is_hidden()


def test_a_route_is_isolated_from_the_table_the_list_and_the_map(open_report, plain):
    report = open_report(plain)
    page = report.page

    page.locator("#route-table th", has_text="Stops").click()
    assert report.column("route-table", "Stops") == ["1", "1", "2", "2"]
    page.locator("#route-table tr", has_text="E-001").click()
    assert report.layer("routes")["route"] == [3]
    assert report.layer("numbers")["text"] == ["1", "2"]
    assert report.colours() & {BLUE, ORANGE} == {ORANGE}

    page.keyboard.press("Escape")
    assert report.layer("routes")["route"] == [0, 1, 2, 3]
    page.locator("#panel .route", has_text="D-002").click()
    assert report.layer("routes")["route"] == [1]

    page.locator("#panel .back").click()
    page.mouse.click(*report.place("stops", 5))
    assert page.locator("#panel h3").inner_text() == "Route E-001"

    page.select_option("#depot", label="South (D)")
    page.check("#show-cells")
    assert len(set(report.layer("routes")["colour"])) == 3
    assert len(report.layer("cells")["x"]) >= 4


def test_a_search_keeps_the_routes_that_visit_a_dealer(open_report, hostile):
    report = open_report(hostile)

    report.page.fill("#search", "igdir ")
    report.page.locator("#panel .route").click()
    assert "İğdır" in report.page.locator("#panel li span").all_text_contents()
    report.page.fill("#search", "nobody")
    assert report.layer("routes")["route"] == []


def test_street_tiles_that_cannot_be_had_are_asked_for_once(open_report, plain):
    report = open_report(plain, tiles=TILES, tiles_credit="© Tiles")

    report.page.get_by_text("Streets (no answer)").wait_for()
    assert report.requests == ["http://127.0.0.1/tiles/0/0/0.png?key=k"]
    assert report.page.locator("#credit").is_hidden()


def test_street_tiles_appear_with_their_credit(open_report, plain):
    report = open_report(plain, tile_colour="#123456", tiles=TILES, tiles_credit="© <b>Tiles")

    assert report.page.wait_for_selector("#credit").inner_text() == "© <b>Tiles"
    assert any("#123456" in report.colours() for _ in range(20))
    assert all(
        re.fullmatch(r"http://127\.0\.0\.1/tiles(/\d+){3}\.png\?key=k", url) for url in report.requests
    )
    report.page.uncheck("#show-streets")
    assert "#123456" not in report.colours()


def test_names_stay_text_in_the_title_tables_list_and_tooltips(open_report, hostile):
    report = open_report(hostile)
    page = report.page

    assert HOSTILE_SCENARIO in page.title()
    assert set(HOSTILE_DEPOTS) <= set(report.column("depot-table", "Depot"))
    assert set(report.column("unplanned-table", "Dealer")) == {f"{shown(name)}?" for name in HOSTILE_NAMES}
    tooltips = [report.tooltip("stops", index) for index in range(len(HOSTILE_NAMES))]
    assert {tooltip.split("\nStop ")[0] for tooltip in tooltips} == set(map(shown, HOSTILE_NAMES))
    assert report.tooltip("depots", 0).startswith(HOSTILE_DEPOTS[0])
    listed = set()
    for row in page.locator("#route-table tbody tr").all():
        row.click()
        listed |= set(page.locator("#panel li span").all_text_contents())
    assert listed == {*map(shown, HOSTILE_NAMES), *HOSTILE_DEPOTS}
    assert page.locator("img").count() == 0


def test_days_vehicles_hours_and_reasons_are_shown(open_report, ruled):
    report = open_report(ruled)

    assert report.column("fleet-table", "Vehicle") == ["lorry", "van"]
    assert report.column("route-table", "Volume used") == ["75.0%", "50.0%"]
    assert "open 12:00–13:00 · waits" in report.tooltip("stops", 1)
    assert "Unplanned, closed: 1 of order o4" in report.tooltip("unplanned", 0)
    report.page.select_option("#day", label="Mon 2 Mar 2026")
    assert (report.layer("routes")["route"], report.layer("unplanned")["x"]) == ([0], [])


def test_a_first_week_without_routes_says_so(open_report, routeless):
    content = open_report(routeless).page.locator("main").inner_text()

    assert "No routes were planned." in content
    assert "Trends need a second week." in content
    assert "nobody" in content


def test_the_week_is_a_chart_of_trucks_against_time_that_leads_to_the_map(open_report, timed):
    report = open_report(timed)
    page = report.page

    assert page.locator(".axis b").all_inner_texts() == ["Mon 23 Feb", "Tue 24 Feb"]
    night = page.locator(".track .rest")
    night.hover()
    assert page.locator("#readout").inner_text() == "Mon 10:11 to Tue 08:11 · Night away · route R003"
    bar, track = night.bounding_box(), page.locator(".track").last.bounding_box()
    hours = [48 * pixels / track["width"] for pixels in (bar["x"] - track["x"], bar["width"])]
    assert hours == pytest.approx([10 + 11 / 60, 22], abs=0.05)
    assert page.locator(".trip.broken").count() == 2
    assert report.column("violation-table", "Rule") == ["ban", "max_nights"]
    assert report.layer("stops")["marker"][:4] == ["circle", "triangle", "circle", "diamond"]
    assert len(report.layer("routes")["route"]) == 3

    night.click()
    assert page.locator("#panel h3").inner_text() == "Route R003"


def test_given_routes_are_drawn_against_the_plans_after_a_word_on_unlike_goods(open_report, timed):
    report = open_report(timed)

    section = report.page.locator(".comparison").inner_text()
    assert section.startswith("From <i>driven to current")
    assert section.index("different goods in 1 of 2 weeks") < section.index("from 1,370.00 to 1,345.00")
    assert report.column("compared-weeks-1", "Goods") == ["differ", ""]
    assert report.page.locator(".comparison .chart").count() == 3
