import gzip
import time

import pytest

from dashboard.app import create_app
from dashboard.cli.live_flags import KEY_VARIABLE
from dashboard.download import Download, DownloadError
from dashboard.live import Poller
from dashboard.store.cases import CaseRepository
from dashboard.store.database import Database
from tests.live.feeds import at, message, publishing, stop, trip

KEY = "made-up-key"
FIRST, SECOND = (
    message(at(now), trip("101", stop("P", 60 * late, at(f"08:0{late}"))))
    for now, late in (("07:55", 5), ("07:56", 7))
)


@pytest.fixture
def feed():
    with publishing(FIRST) as server:
        yield server


def redirect(address):
    return lambda handler: handler.reply(302, Location=address)


def drip(handler):
    handler.reply(200, **{"Content-Length": 100})
    for _ in range(100):
        handler.wfile.write(b"x")
        time.sleep(0.05)


def test_the_key_follows_a_redirect_only_within_its_server(feed):
    with publishing(SECOND) as other:
        feed.answers = {"/": redirect("/moved"), "/moved": redirect(other.url)}
        assert Download(feed.url, {"x-api-key": KEY}).fetch() == SECOND
    assert [headers["x-api-key"] for headers in (*feed.asked, *other.asked)] == [KEY, KEY, None]


def test_a_gzipped_feed_is_unpacked(feed):
    feed.answers["/"] = gzip.compress(FIRST)
    assert Download(feed.url).fetch() == FIRST


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda handler: handler.reply(401), "error 401. Check the key"),
        (lambda handler: time.sleep(1.5), "within 1 s"),
        (drip, "within 1 s"),
        (bytes(2000), "larger than"),
        (gzip.compress(bytes(2000)), "larger than"),
        (gzip.compress(FIRST)[:-9], "cut short"),
        (lambda handler: handler.reply(200, b"x", **{"Content-Length": 9}), "cut short"),
        (lambda handler: None, "cut short"),
        (redirect("/"), "error 302"),
        (lambda h: h.reply(302, Location=h.server.url.replace("http", "ftp")), "not http"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_put_in_words(feed, answer, words):
    feed.answers["/"] = answer
    with pytest.raises(DownloadError, match=words):
        Download(feed.url, timeout_s=1, most_bytes=1000).fetch()


def test_pages_get_the_last_good_update_and_hear_what_is_wrong(feed, tmp_path, caplog):
    now = at("07:56")
    download = Download(f"{feed.url}?key={KEY}", {"x-api-key": KEY})
    poller = Poller(download.fetch, 30, lambda: now)
    cases = CaseRepository(Database(tmp_path), "corridor")
    client = create_app(cases, poller=poller).server.test_client()

    def after(answer):
        feed.answers["/"] = answer
        poller.poll()
        reply = client.post("/_live/feed", json={"case": "corridor"})
        assert KEY not in reply.text + caplog.text + repr(download)
        update = reply.json["update"]
        return update and update["lateTrains"][0]["delay_min"], " ".join(reply.json["warnings"])

    broken = "The live feed is broken. Its server answered with error 503."
    assert after(lambda handler: handler.reply(503)) == (None, broken)
    assert after(FIRST) == (5, "")
    assert after(SECOND) == (7, "")
    assert after(FIRST) == (7, "")
    assert after(lambda handler: handler.reply(503)) == (7, broken)
    late, warning = after(b"<html>")
    assert (late, "It is text" in warning) == (7, True)
    now += 600
    assert after(SECOND) == (7, "The live feed is stale: its last update is 10 minutes old.")
    update, warning = after(message(now, trip("other")))
    assert (update, "No update is for a train of this case" in warning) == (None, True)
    assert len(feed.asked) == 8


@pytest.mark.parametrize(
    ("flags", "key", "words"),
    [
        (["--live-url", "feed.pb"], "", "http:// or https://"),
        (["--live-url", "URL", "--live-header", "x-api-key"], "", f"Set {KEY_VARIABLE}"),
        (["--live-url", "URL", "--live-header", f"x-api-key: {KEY}"], KEY, "only a name"),
        (["--live-url", "URL"], f"{KEY}\nmore", "on one line"),
        (["--live-url", "URL", "--live-every", "0"], "", "from 1 to"),
        (["--live-every", "5"], "", "Give --live-url"),
    ],
)
def test_bad_flags_are_refused(turnout, feed, monkeypatch, tmp_path, flags, key, words):
    monkeypatch.setenv(KEY_VARIABLE, key)
    flags = [feed.url if flag == "URL" else flag for flag in flags]
    code, _, errors = turnout("serve", "--no-browser", "--data-dir", tmp_path, *flags)
    assert (code, words in errors, KEY in errors) == (2, True, False)
