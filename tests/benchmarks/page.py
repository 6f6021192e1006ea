"""From a click to the redrawn page, timed inside Chromium."""

from collections import Counter
from statistics import fmean, median, quantiles

from playwright.sync_api import sync_playwright

from solvers.files import load_case
from solvers.railway import Scenario
from solvers.repathing import solve
from solvers.response.weak_spots.spots import stretches
from tests.benchmarks.measure import has, report
from tests.browser.driver import Dashboard, launch, serving

# Times the next click: until the frame after the plan has arrived, and until the chart is drawn.
_STOPWATCH = """async (chart) => {
    const { events } = await import("/assets/js/busy.js");
    const painted = (go) => requestAnimationFrame(() => setTimeout(() => go(performance.now())));
    const plot = document.querySelector(`#${chart} .js-plotly-plot`);
    const once = (on, name, then) => on.addEventListener(name, then, { once: true, capture: true });
    const click = new Promise((done) => once(window, "mouseup", (event) => done(event.timeStamp)));
    const secondsTo = (event) => new Promise((done, fail) => {
        event(() => painted(async (now) => done((now - (await click)) / 1000)));
        setTimeout(() => fail("The page did not redraw."), 20000);
    });
    window.laps = {
        plan: secondsTo((then) => once(events, "answer", then)),
        chart: secondsTo((then) => plot.once("plotly_react", then)),
    };
}"""
_PAN = """async () => {
    const [cy, started] = [document.getElementById("map")._cyreg.cy, performance.now()];
    for (let frame = 0; frame < 30; frame++) {
        cy.panBy({ x: frame < 15 ? 4 : -4, y: 0 });
        await new Promise(requestAnimationFrame);
    }
    return (performance.now() - started) / 30 / 1000;
}"""
_ROUND_TRIP = """async () => {
    const started = performance.now();
    await fetch("/_jobs/none");
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - started) / 1000;
}"""
# The search box's suggestions are the lightest Dash callback that the page has.
_CALLBACK = """async (query) => {
    const started = performance.now();
    dash_clientside.set_props("search", { search_value: query });
    const suggested = () => dash_component_api.getLayout("search").props.options?.[0]?.search;
    while (suggested() !== query) await new Promise((done) => setTimeout(done));
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - started) / 1000;
}"""
# The time from each frame to the next, in milliseconds.
_FRAMES = """async (count) => {
    const times = [];
    while (times.length <= count) times.push(await new Promise(requestAnimationFrame));
    return times.slice(1).map((time, index) => time - times[index]);
}"""
_CHANGE = "async (fields) => (await import('/assets/js/desk.js')).change(fields)"
_TRAINS = "async () => (await import('/assets/js/repath/movement.js')).onScreen().length"
_SENT_KB = """() => performance.getEntriesByType("resource")
    .findLast(({ name }) => name.endsWith("/movement")).decodedBodySize / 1000"""


def run(shared):
    cases = ["beijing-shanghai", "eastern-china"]
    cases += filter(has, (shared / "cases" / name for name in ("belgium", "germany")))
    with sync_playwright() as playwright:
        browser = launch(playwright)
        rows = [_measure(browser, case) for case in cases]
        yard_s = _measure_yard(browser)
        if has(bart := shared / "cases" / "bart"):
            measure_movement(browser, bart)
    headings = (
        "Case",
        "First s",
        "Plan s",
        "worst",
        "With chart s",
        "Pan frame s",
        "Empty request s",
        "Light callback s",
    )
    report("Click to redrawn page", headings, rows)
    figures = f"{median(yard_s):.2f} s, at worst {max(yard_s):.2f} s"
    print(f"\nFrom a delay in yard-10 to the redrawn Gantt chart: {figures}.")


def measure_movement(browser, source):
    """Plays the trains around a closure of the Transbay Tube, once the search has ended."""
    tube = next(s.id for s in load_case(source).segments if {s.start, s.end} == {"EMBR", "WOAK"})
    with serving(source) as address:
        tab = Dashboard(browser, address)
        tab.page.evaluate(_CHANGE, {"closures": [{"segment": tube, "from": 460, "until": 505}]})
        tab.settle()
        tab.page.click("#fit")
        tab.settle()
        frames = {"Idle": tab.page.evaluate(_FRAMES, 600)}
        tab.press("Play")
        frames["Playing"] = tab.page.evaluate(_FRAMES, 600)
        trains, sent_kb = tab.page.evaluate(_TRAINS), tab.page.evaluate(_SENT_KB)
        tab.page.context.close()
    rows = [
        (name, *(f"{ms:.1f}" for ms in (fmean(own), quantiles(own, n=20)[-1], max(own))))
        for name, own in frames.items()
    ]
    title = f"A frame on BART, with {trains} trains in view and {sent_kb:.0f} kB of times"
    report(title, ("Slider", "Mean ms", "95%", "worst"), rows)


def _measure_yard(browser):
    with serving("yard-10") as address:
        tab, laps = Dashboard(browser, address), []
        tab.page.wait_for_selector("#gantt .bartext")
        for train in ("21001", "21003", "21007", "21011", "21017"):
            tab.press("Late arrival")
            tab.page.locator("dialog.question [name=train]").select_option(train)
            tab.page.evaluate(_STOPWATCH, "gantt")
            tab.press("Plan again")
            laps.append(tab.page.evaluate("laps.chart"))
            tab.settle()
        tab.page.context.close()
    return laps


def _measure(browser, case):
    with serving(case) as address:
        tab = Dashboard(browser, address)
        tab.page.wait_for_selector("#repath-chart .js-plotly-plot .main-svg")
        first_s = tab.page.evaluate("performance.getEntriesByName('answer')[0].startTime / 1000")
        busiest = _busiest(case)
        laps = [_close_and_undo(tab, place) for place in busiest[:8]]
        tab.page.click("#fit")
        tab.settle()
        frame_s = tab.page.evaluate(_PAN)
        floor_s = median(tab.page.evaluate(_ROUND_TRIP) for _ in range(5))
        callback_s = median(tab.page.evaluate(_CALLBACK, " " * n) for n in range(1, 6))
        tab.page.context.close()
    plan_s, chart_s = zip(*laps, strict=True)
    figures = first_s, median(plan_s), max(plan_s), median(chart_s), frame_s, floor_s, callback_s
    return getattr(case, "name", case), *(f"{seconds:.2f}" for seconds in figures)


def _busiest(source):
    """One segment of each of the busiest stretches, but none that is closed or beside another."""
    case = load_case(source)
    between = Counter(frozenset((s.start, s.end)) for s in case.segments)
    closed = {closure.segment for closure in case.closures}
    plan = solve(case, Scenario(closures=[]))
    segments = (case.segment[name] for name in stretches(case, plan) if name not in closed)
    return [f"segment:{s.id}" for s in segments if between[frozenset((s.start, s.end))] == 1]


def _close_and_undo(tab, place):
    """Each closure is new to the server, so no answer comes from its memory."""
    tab.page.evaluate("async p => (await import('/assets/js/map.js')).reveal([p])", place)
    tab.settle()
    tab.page.mouse.move(*tab.point(place))
    tab.page.evaluate(_STOPWATCH, "repath-chart")
    tab.click(place)
    lap = tab.page.evaluate("Promise.all([laps.plan, laps.chart])")
    tab.settle()
    tab.page.click("#undo")
    tab.settle()
    return lap
