import json

from playwright.sync_api import expect

from solvers.drills import Decisions, Drill, bundled_drills, debrief, drill_bytes, task_of
from solvers.railway import Scenario
from tests.response.midday import midday

_SCENARIO = """async () =>
    JSON.parse(JSON.stringify((await import('/assets/js/desk.js')).scenario()))"""
_SPOT = """place => {
    const { cy } = document.getElementById('drill-map')._cyreg;
    const [at, box] = [cy.$id(place).renderedMidpoint(), cy.container().getBoundingClientRect()];
    return [box.left + at.x, box.top + at.y];
}"""
_MARKED = """name => document.getElementById('drill-map')?._cyreg?.cy.$('.' + name).length"""


def take_the_tour(tab):
    page, tour = tab.page, tab.page.locator("#tour")
    expect(tour).to_contain_text("Close a line")
    panels = page.locator(".app").bounding_box()
    assert panels["y"] + panels["height"] <= tour.bounding_box()["y"]
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    tab.click("segment:5-6")
    expect(tour).to_contain_text("Read the answer")
    tab.press("Next")
    tab.press("End the tour")
    expect(tour).to_have_count(0)


def open_file(tab, name, content):
    with tab.page.expect_file_chooser() as chooser:
        tab.press("Open a drill file")
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def open_a_broken_file(tab):
    open_file(tab, "<i>.json", b'{"turnout_drill": 1, "ti')
    message = "<i>.json: The file is damaged or cut short at line 1. Ask the instructor"
    expect(tab.page.locator("dialog.question")).to_contain_text(message)
    tab.press("OK")


def start(tab, name):
    tab.page.fill("dialog.question input", name)
    tab.page.keyboard.press("Enter")
    expect(tab.page.locator("#drill-panel")).to_contain_text("0 of 7 trains decided")


def decide(tab, *choices):
    for choice in choices:
        tab.page.locator(".choices button", has_text=choice).click()


def test_the_tour_a_broken_file_and_a_drill_played_badly_and_well(visit):
    tab = visit("beijing-shanghai", tour=True)
    page, panel = tab.page, tab.page.locator("#drill-panel")
    take_the_tour(tab)
    scenario = page.evaluate(_SCENARIO)
    tab.press("Drills")
    open_a_broken_file(tab)

    tab.press("Start: Not enough room")
    since = len(tab.requests)
    start(tab, "<b>Ada</b>")
    east, west = "Via Brook, Fell, Glenside, Denholm", "Via Denholm, Glenside, Fell, Brook"
    expresses = f"IC 1: {east}", f"IC 2: {west}", f"IC 3: {east}"
    decide(tab, *expresses, f"L 21: {east}", f"L 22: {west}")
    expect(panel).to_contain_text("Brook – Fell has room for 4 more trains, not 5")
    page.wait_for_function(_MARKED, arg="over")
    tab.press("Hint")
    expect(page.locator("#drill-hint")).to_contain_text("who loses least")
    page.keyboard.press("Control+z")
    expect(panel).to_contain_text("4 of 7 trains decided")
    replies = [request.response() for request in tab.requests[since:] if "_jobs" not in request.url]
    answers = [reply.text() for reply in replies if reply.status != 204]
    assert len(answers) > 7
    assert not any(sign in text for text in answers for sign in ("7,785", "7785", "best_result"))

    page.reload()
    decide(tab, "C 51: Cancel", "S 72: Cancel", "L 22: Cancel")
    expect(panel).to_contain_text("7 of 7 trains decided")
    tab.press("Hand in")
    expect(page.locator("#drill-marks")).to_have_text("71")
    expect(page.locator("#drill-lessons li").first).to_contain_text("which you gave to L 21")
    expect(panel).to_contain_text("+7,785 EUR")

    tab.press("Try again")
    start(tab, "Bo")
    decide(tab, *expresses, "L 21: Via Ashby, Harbour, Ings, Carlton")
    decide(tab, "L 22: Via Carlton, Ings, Harbour, Ashby", f"C 51: {east}")
    expect(page.locator("#drill-advice")).to_contain_text("send S 72")
    page.wait_for_function(_MARKED, arg="closed")
    page.mouse.click(*page.evaluate(_SPOT, "segment:ings-kiln"))
    expect(page.locator("#drill-result")).to_have_text("+7,785 EUR")
    tab.press("Hand in")
    expect(page.locator("#drill-marks")).to_have_text("100")

    tab.press("All drills")
    rows = page.locator("#drill-results tbody tr")
    expect(rows).to_contain_text(["BoNot enough room100", "<b>Ada</b>Not enough room71"])
    assert "<b>Ada</b>,Not enough room,71" in tab.download("Results: CSV").path().read_text("utf-8")
    assert page.evaluate(_SCENARIO) == scenario
    expect(page.locator("#tour")).to_have_count(0)


def test_the_hump_the_extra_train_and_running_out_of_time(paper):
    page, marks = paper.page, paper.page.locator("#drill-marks")
    drills = {drill.kind: drill for drill in bundled_drills().values()}
    best = {kind: debrief(drills[kind], Decisions()).best for kind in ("hump", "extra")}

    def begin(title):
        paper.press(f"Start: {title}")
        page.fill("dialog.question input", "Cy")
        page.keyboard.press("Enter")

    paper.press("Drills")
    begin("The hump order")
    rows = page.locator(".drill-order tbody tr")
    for place, arrival in enumerate(best["hump"].hump):
        if arrival not in rows.nth(place).inner_text():
            rows.filter(has_text=arrival).drag_to(rows.nth(place))
            expect(rows.nth(place)).to_contain_text(arrival)
    paper.press("Hand in")
    expect(marks).to_have_text("100")

    paper.press("All drills")
    begin("An extra train")
    for station, wait_min in zip("PQRST", best["extra"].waits_min, strict=False):
        if wait_min:
            paper.set(f"Wait at {station}", f"{wait_min:g}")
    expect(page.locator("#drill-chart .scatterlayer .trace").first).to_be_attached()
    paper.press("Hand in")
    expect(marks).to_have_text("100")

    paper.press("All drills")
    hurried = json.loads(drill_bytes(drills["hump"])) | {"title": "Now", "time_limit_min": 0.01}
    open_file(paper, "now.json", json.dumps(hurried).encode())
    begin("Now")
    expect(page.locator("dialog.question")).to_contain_text("Time is up")
    paper.press("OK")
    expect(page.locator("#drill-lessons li").first).to_be_visible()


def test_a_timed_drill_in_which_turns_need_partners(paper):
    page, panel = paper.page, paper.page.locator("#drill-panel")
    incident = Scenario(closures=midday().closures)
    drill = Drill(title="Midday", case=midday(), case_name="commuter-line", scenario=incident)
    paper.press("Drills")
    open_file(paper, "midday.json", drill_bytes(drill))
    paper.press("Start: Midday")
    page.fill("dialog.question input", "Di")
    page.keyboard.press("Enter")

    decide(paper, "L145: Turn at Kestrel Park, resume at Harwick")
    expect(panel).to_contain_text("No train going back takes its set at Kestrel Park.")
    paper.press("Hint")
    expect(page.locator("#drill-hint")).to_contain_text("Look at L144")
    decide(paper, "L144: Turn at Harwick, resume at Kestrel Park")
    expect(panel).to_contain_text("2 of 4 trains decided")
    expect(panel).not_to_contain_text("No train going back")
    expect(page.locator("#drill-knock-on")).to_contain_text("Passengers lose")

    task = task_of(drill, with_setback=False)
    for result in task.best.decision_results:
        train = result.pin.train
        [name] = (c.name for c in task.choices(task.best, train) if c.pin == result.pin)
        page.locator("#drill-trains .train", has=page.locator("b", has_text=train)).click()
        page.locator(".choices").get_by_text(f"{train}: {name}", exact=True).click()
    expect(panel).to_contain_text("4 of 4 trains decided")
    paper.press("Hand in")
    expect(page.locator("#drill-marks")).to_have_text("100")
    expect(panel).to_contain_text(f"Best plan{task.best.result}")
