"""Who the server lets in, and what it gives away. All requests stay within the process."""

import pytest

from dashboard.app import create_app
from dashboard.guard import Access, host_name
from dashboard.store.cases import CaseRepository
from dashboard.store.database import Database

PASSWORD = "sígnal box 7"


def client_of(folder, access):
    return create_app(CaseRepository(Database(folder), "corridor"), access).server.test_client()


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    return client_of(tmp_path_factory.mktemp("local"), Access())


@pytest.fixture(scope="module")
def context(tmp_path_factory):
    return client_of(
        tmp_path_factory.mktemp("office"), Access(True, {host_name("Turnout.test:8443")}, PASSWORD)
    )


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:8050", "Origin": "http://127.0.0.1:8050"}, 200),
        ({"Host": "[::1]:8050"}, 200),
        ({"Host": "other.test"}, 403),
        ({"Host": "localhost.other.test"}, 403),
        ({"Host": "192.0.2.1"}, 403),
        ({"Host": "[broken"}, 403),
        ({"Origin": "http://other.test"}, 403),
        ({"Origin": "http://localhost:9"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_hosts_and_origins(local, headers, status):
    assert local.get("/_scenarios", headers=headers).status_code == status


def test_an_office_needs_the_password_for_all_but_its_health(context):
    for path in ("/", "/_dash-layout", "/_scenarios", "/assets/js/desk.js"):
        statuses = [
            context.get(path, auth=auth).status_code
            for auth in (None, ("a", "wrong"), ("a", PASSWORD))
        ]
        assert statuses == [401, 401, 200]
    assert context.get("/health").json == {"status": "ok"}
    for host, status in (("turnout.test:80", 200), ("192.0.2.1:8050", 200), ("other.test", 403)):
        assert context.get("/health", headers={"Host": host}).status_code == status
    assert context.get("/health", headers={"Origin": "https://turnout.test"}).status_code == 200


def test_the_policy_allows_no_inline_or_outside_script(local):
    policy = local.get("/").headers["Content-Security-Policy"]
    scripts = next(part for part in policy.split("; ") if part.startswith("script-src")).split()[1:]
    assert all(source == "'self'" or source.startswith("'sha256-") for source in scripts)


@pytest.mark.parametrize("path", ["/_dash-update-component", "/_panels/repath/plan", "/_scan/look"])
def test_a_failure_is_logged_and_not_shown(local, caplog, monkeypatch, path):
    monkeypatch.setattr("dashboard.state.AppContext.page", lambda *_: 1 / 0)
    reply = local.post(path, json={"output": "nothing.here"})
    assert (reply.status_code, reply.text) == (
        500,
        "Turnout could not do that. Its log has the cause.\n",
    )
    assert "Traceback" in caplog.text


def test_a_short_password_is_refused(turnout, tmp_path):
    (file := tmp_path / "password").write_text("abc\n")
    code, _, errors = turnout(
        "serve", "corridor", "--port", 0, "--data-dir", tmp_path, "--password-file", file
    )
    assert (code, "at least 8" in errors) == (2, True)
