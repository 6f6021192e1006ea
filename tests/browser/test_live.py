"""Live delays in the page: a dropped file, and a feed that the server polls."""

from playwright.sync_api import expect

from tests.browser.driver import serving
from tests.browser.steady import program
from tests.live.feeds import at, message, publishing, stop, trip

_DROP = """files => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of files)
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
_DESK = "(await import('/assets/js/desk.js'))"


def late(now, minutes):
    leaves = stop("averton-central", 60 * minutes, at("05:30") + 60 * minutes)
    return message(at(now), trip("L101", leaves), trip("unknown", delay=60))


def drop(tab, files):
    tab.page.evaluate(_DROP, [[name, list(content)] for name, content in files.items()])


def facts(tab):
    scenario = tab.page.evaluate(f"async () => {_DESK}.scenario()")
    rows = scenario.get("late_trains") or []
    return scenario.get("now"), [(row["train"], row["delay_min"]) for row in rows]


def test_a_dropped_file_makes_trains_late(brief, visit):
    tab = visit("commuter-line", address=brief)
    block = tab.page.locator("#live")
    expect(block).to_be_hidden()
    own = {"late_trains": [{"train": "L103", "delay_min": 2}]}
    tab.page.evaluate(f"async fields => {_DESK}.change(fields)", own)

    drop(tab, {"alerts.pb": message(at("05:31"), {"alert": {}}), "trips.pb": late("05:31", 6)})
    expect(block).to_contain_text("At 05:31 on 2026-03-11: 1 train late.")
    expect(block).to_contain_text("no such train: 1 update")
    expect(block.get_by_label("Follow the live feed")).to_be_hidden()
    assert facts(tab) == (331, [("L103", 2), ("L101", 6)])

    drop(tab, {"<b>.pb": b"garbage"})
    expect(block).to_contain_text("<b>.pb: It is not GTFS-Realtime")
    assert facts(tab) == (331, [("L103", 2), ("L101", 6)])

    tab.page.click("#undo")
    expect(block).not_to_contain_text("At 05:31")
    assert facts(tab) == (None, [("L103", 2)])
    tab.settle()


def test_a_page_follows_the_feed_only_when_asked(visit, monkeypatch):
    monkeypatch.setenv("TURNOUT_LIVE_KEY", "made-up-key")
    flags = "--live-header", "x-api-key", "--live-every", 1
    with (
        publishing(late("05:31", 6)) as feed,
        serving("--live-url", feed.url, *flags, program=program("brief")) as address,
    ):
        tab = visit("commuter-line", address=address)
        block, tick = tab.page.locator("#live"), tab.page.get_by_label("Follow the live feed")
        expect(tick).not_to_be_checked()
        assert facts(tab) == (None, [])

        tick.check()
        expect(block).to_contain_text("At 05:31")
        feed.answers["/"] = late("05:33", 9)
        expect(block).to_contain_text("At 05:33")
        assert feed.asked[0]["x-api-key"] == "made-up-key"

        feed.answers["/"] = lambda handler: handler.reply(503)
        expect(block).to_contain_text("The live feed is broken")
        tab.page.reload()
        expect(block).to_contain_text("At 05:33")
        expect(block).to_contain_text("The live feed is stale")
        assert facts(tab) == (333, [("L101", 9)])

        tick.uncheck()
        feed.answers["/"] = late("05:35", 12)
        tab.page.wait_for_timeout(3500)
        assert facts(tab) == (333, [("L101", 9)])
        tab.settle()
