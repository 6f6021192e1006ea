"""The time slider, and the marks of restrictions and failed trains, with real clicks."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import serving
from tests.browser.steady import program

SEGMENT = "harwick_sedge-halt"
PLACE = f"segment:{SEGMENT}"
PHASES = [
    {"segment": SEGMENT, "tracks": 1, "from": 550, "until": 580},
    {"segment": SEGMENT, "speed_kmh": 30, "from": 580, "until": 600},
]
FAILED = {"train": "L115", "station": "linden-cross", "state": "failed", "delay_min": 30}
_CHART = "document.querySelector('#repath-chart .js-plotly-plot')"
_LINE_MIN = f"""() => {{
    const [chart, line] = [{_CHART}, document.querySelector(".time-line").getBoundingClientRect()];
    const {{ xaxis }} = chart._fullLayout;
    return xaxis.p2l(line.x + line.width / 2 - chart.getBoundingClientRect().x - xaxis._offset);
}}"""


@pytest.fixture(scope="module")
def address():
    with serving(program=program("brief")) as found:
        yield found


@pytest.fixture
def tab(visit, address):
    """Plotly loads after the first answer, so its first chart must be waited for."""
    opened = visit("commuter-line", address=address)
    opened.page.wait_for_selector("#repath-chart .scatterlayer .trace")
    opened.settle()
    return opened


def call(tab, script, function, *arguments):
    code = f"async given => (await import('/assets/js/{script}.js')).{function}(...given)"
    return tab.page.evaluate(code, arguments)


def change(tab, **fields):
    call(tab, "desk", "change", fields)
    tab.settle()


def trains(tab):
    return {train["name"]: train for train in call(tab, "repath/movement", "onScreen")}


def look_at(tab, minutes):
    tab.page.get_by_label("Time shown").fill(str(60 * minutes))


def drawn(tab):
    return set(tab.page.evaluate(f"{_CHART}.data.map((trace) => trace.name)"))


def test_the_slider_moves_the_trains_and_the_line_and_only_looks(tab):
    time, line = tab.page.locator("#movement-time"), tab.page.locator(".time-line")
    slider = tab.page.get_by_label("Time shown")
    expect(time).to_have_text("07:40")
    scenario, at_first, asked = call(tab, "desk", "scenario"), trains(tab), len(tab.requests)
    assert {"planned", "turned"} <= {train["state"] for train in at_first.values()}
    tab.page.evaluate(f"void {_CHART}.on('plotly_afterplot', () => (window.redrawn = true))")

    slider.focus()
    for key in ("PageUp", "ArrowRight", "ArrowRight", "ArrowLeft"):
        tab.page.keyboard.press(key)
    expect(slider).to_have_attribute("aria-valuetext", "07:51")
    assert trains(tab)["L115"]["x"] > at_first["L115"]["x"] + 50
    assert tab.page.evaluate(_LINE_MIN) == pytest.approx(471, abs=0.3)
    slider.click()
    expect(time).to_contain_text(":5")
    assert time.inner_text() > "08:30"

    tab.set("Speed", "15 min/s")
    tab.press("Play")
    expect(tab.page.get_by_role("button", name="Pause")).to_be_visible()
    expect(tab.page.get_by_role("button", name="Play")).to_be_visible()
    assert slider.input_value() == slider.get_attribute("max")
    tab.page.locator("#movement").get_by_role("button", name="Now").click()
    expect(line).to_be_hidden()
    assert trains(tab) == at_first
    assert call(tab, "desk", "scenario") == scenario
    assert not [request for request in tab.requests[asked:] if request.method == "POST"]
    assert not tab.page.evaluate("window.redrawn")

    look_at(tab, 500)
    tab.choose("view", "Tracks")
    assert tab.page.evaluate(_LINE_MIN) == pytest.approx(500, abs=0.3)
    tab.choose("view", "Costs")
    expect(line).to_be_hidden()
    change(tab, now=480)
    expect(time).to_have_text("08:00")
    tab.visit("Parallel routes")
    expect(tab.page.locator(".trains-canvas")).to_have_count(0)
    tab.visit("Repath")
    assert trains(tab)


def test_trains_follow_the_map_and_take_only_their_own_clicks(tab):
    tab.press("Zoom in")
    tab.settle()
    train = trains(tab)["L113"]
    ends = [tab.point(f"station:{name}")[0] for name in ("farrowfield", "harwick")]
    assert ends[0] < train["x"] < ends[1]
    tab.page.mouse.move(train["x"], train["y"])
    expect(tab.page.locator(".tooltip")).to_contain_text("Runs between Farrowfield and Harwick")
    tab.page.mouse.click(train["x"], train["y"])
    expect(tab.page.locator("#detail h3")).to_contain_text("L113")
    tab.settle()
    assert tab.marked("closed") == [PLACE]

    train = trains(tab)["L113"]
    tab.page.mouse.click(train["x"], train["y"], button="right")
    expect(tab.page.locator("dialog[open]")).to_contain_text("L113")
    tab.page.keyboard.press("Escape")
    tab.click(PLACE)
    tab.settle()
    assert tab.marked("closed") == []
    expect(tab.page.locator("#movement")).to_be_hidden()
    expect(tab.page.locator(".trains-canvas")).to_have_count(0)


def test_a_place_shows_the_phase_at_the_sliders_time(tab):
    key = tab.page.locator(".legend .single")
    expect(key).to_be_hidden()
    change(tab, restrictions=PHASES)
    expect(key).to_be_visible()
    assert {"Closed", "One track", "Speed limit"} <= drawn(tab)
    section = [PLACE, "segment:sedge-halt_brackenford"]
    phases = {500: [[PLACE], [], []], 560: [[], section, []], 590: [[], [], [PLACE]]}
    for minutes, places in (phases | {610: [[], [], []]}).items():
        look_at(tab, minutes)
        assert [tab.marked(mark) for mark in ("closed", "single", "slow")] == places
    tab.page.mouse.move(*tab.point(section[1]))
    expect(tab.page.locator(".tooltip")).to_contain_text("has one track from 09:10 until 09:40")


def test_the_views_need_no_closure(tab):
    change(tab, closures=[], late_trains=[FAILED])
    assert "Failed" in drawn(tab)
    look_at(tab, 480)
    standing = trains(tab)["L115"]
    look_at(tab, 495)
    assert trains(tab)["L115"] == standing
    assert standing["state"] == "failed"

    narrowed = {"station": "harwick", "tracks": 1, "from": 470, "until": 530}
    change(tab, late_trains=[], restrictions=[narrowed])
    assert tab.marked("narrow") == ["station:harwick"]
    assert "Fewer tracks" in drawn(tab)
    tab.choose("view", "Tracks")
    assert "Out of use" in drawn(tab)
