"""Who the server lets in, and what it gives away. All requests stay within the process."""

import mimetypes

import pytest

from dashboard import guard
from dashboard.app import create_app
from dashboard.cli.serve import _password
from dashboard.guard import Access, host_name
from dashboard.store.cases import CaseRepository
from dashboard.store.database import Database
from solvers.railway import InputError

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


@pytest.mark.parametrize(
    ("host", "origin", "site", "status"),
    [
        ("turnout.test", "https://turnout.test:8443", None, 200),
        ("turnout.test", "https://turnout.test:8443", "same-origin", 200),
        ("turnout.test:443", "https://turnout.test", None, 200),
        ("turnout.test:80", "http://turnout.test", None, 200),
        ("127.0.0.1:8050", "https://turnout.test", None, 200),
        ("turnout.test", "https://turnout.test:9", "same-site", 403),
        ("turnout.test:8443", "https://turnout.test:9", None, 403),
        ("turnout.test:443", "http://turnout.test", None, 403),
        ("turnout.test:8443", "https://turnout.test:x", None, 403),
        ("127.0.0.1:8050", "https://other.test", "same-origin", 403),
    ],
)
def test_a_proxy_may_add_or_drop_the_port(context, host, origin, site, status):
    headers = {"Host": host, "Origin": origin} | ({"Sec-Fetch-Site": site} if site else {})
    assert context.get("/health", headers=headers).status_code == status


def test_wrong_passwords_slow_their_client_but_not_those_who_are_in(context, monkeypatch):
    now = [0.0]
    monkeypatch.setattr(guard, "monotonic", lambda: now[0])
    trainee, guesser = context.application.test_client(), context.application.test_client()

    def ask(client, password, address="192.0.2.7"):
        auth = password and ("a", password)
        return client.get("/_scenarios", auth=auth, environ_base={"REMOTE_ADDR": address})

    assert {ask(trainee, None).status_code for _ in range(20)} == {401}
    assert ask(trainee, PASSWORD).status_code == 200
    assert [ask(guesser, "wrong").status_code for _ in range(12)] == [401] * 10 + [429] * 2
    held = ask(guesser, PASSWORD)
    assert (held.status_code, held.headers["Retry-After"]) == (429, "6")
    assert [ask(trainee, given).status_code for given in (PASSWORD, "x", None)] == [200, 401, 401]
    assert ask(context.application.test_client(), PASSWORD, "192.0.2.8").status_code == 200
    now[0] += 6
    assert [ask(guesser, "wrong").status_code for _ in range(2)] == [401, 429]
    now[0] += 6
    assert ask(guesser, PASSWORD).status_code == 200


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_password_file_from_windows_is_read(tmp_path, encoding):
    (file := tmp_path / "password").write_bytes(f"\ufeff{PASSWORD}\r\n".encode(encoding))
    assert _password(file) == PASSWORD


@pytest.mark.parametrize("content", [PASSWORD.encode("cp1252"), "signal box".encode("utf-16-le")])
def test_a_password_file_in_an_unknown_encoding_is_refused(tmp_path, content):
    (file := tmp_path / "password").write_bytes(content)
    with pytest.raises(InputError, match="UTF-8 or UTF-16"):
        _password(file)


def test_a_proxy_is_named_by_its_address(turnout):
    code, _, errors = turnout("serve", "--trusted-proxy", "*")
    assert (code, "numeric address" in errors) == (2, True)


def test_types_that_windows_has_registered_are_overruled(tmp_path):
    for suffix in (".js", ".css", ".svg"):
        mimetypes.add_type("text/plain", suffix)
    client = client_of(tmp_path, Access())
    assert client.get("/assets/js/page.js").mimetype == "text/javascript"
    types = [mimetypes.guess_type(name)[0] for name in ("a.css", "a.svg")]
    assert types == ["text/css", "image/svg+xml"]
