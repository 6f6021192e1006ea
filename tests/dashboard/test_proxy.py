"""A real server behind a real nginx, which is configured as the manual says."""

import re
import ssl
from base64 import b64encode
from http.client import HTTPConnection, HTTPSConnection
from urllib.parse import urlsplit

import pytest

from dashboard.workspaces.data.uploads import MOST_UPLOAD_MB
from tests.browser.driver import serving
from tests.dashboard import nginx

PASSWORD = "sígnal box 7"


class Office:
    """Each client has a loopback address of its own."""

    def __init__(self, address, port, folder):
        self.address, self.port = address, port
        self._tls = ssl.create_default_context(cafile=folder / "turnout.crt")
        self._tls.check_hostname = False

    def ask(self, client, method="GET", path="/_scenarios", body=None, **options):
        password, headers = options.get("password", PASSWORD), options.get("headers", {})
        host, source = f"{nginx.NAME}:{self.port}", (client, 0)
        if options.get("is_direct"):
            connection = HTTPConnection(urlsplit(self.address).netloc, source_address=source)
        else:
            connection = HTTPSConnection(
                "127.0.0.1", self.port, source_address=source, context=self._tls
            )
        basic = f"Basic {b64encode(f'a:{password}'.encode()).decode()}"
        usual = {"Host": host, "Origin": f"https://{host}", "Authorization": basic}
        connection.request(method, path, body, usual | headers)
        reply = connection.getresponse()
        reply.read()
        connection.close()
        return reply


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    if not nginx.is_installed():
        pytest.skip("there is no nginx, or no openssl; `make nginx` installs them")
    folder = tmp_path_factory.mktemp("nginx")
    (file := folder / "password.txt").write_text(f"{PASSWORD}\r\n", "utf-16")
    flags = "--password-file", file, "--allow-host", nginx.NAME, "--trusted-proxy", "127.0.0.1"
    with serving("corridor", *flags) as address, nginx.proxying(address, folder) as port:
        yield Office(address, port, folder)


def test_its_own_pages_are_served_and_no_others(office):
    reply = office.ask("127.0.0.2", "DELETE", "/_jobs/a")
    assert (reply.status, "Secure" in reply.headers["Set-Cookie"]) == (200, True)
    assert office.ask("127.0.0.2", headers={"Origin": "https://other.test"}).status == 403


def test_an_upload_larger_than_nginx_usually_allows_arrives(office):
    assert office.ask("127.0.0.2", "PUT", "/_uploads/a?name=a.csv", bytes(3 * 2**20)).status == 200


def test_the_manual_allows_the_largest_upload():
    assert int(re.search(r"client_max_body_size (\d+)m", nginx.configuration())[1]) > MOST_UPLOAD_MB


@pytest.mark.parametrize(("client", "is_direct"), [("127.0.0.3", False), ("127.0.0.4", True)])
def test_clients_are_told_apart_and_cannot_pose_as_others(office, client, is_direct):
    statuses = [
        office.ask(
            client, password="x", is_direct=is_direct, headers={"X-Forwarded-For": f"192.0.2.{n}"}
        ).status
        for n in range(14)
    ]
    assert (statuses[0], 429 in statuses) == (401, True)
    assert office.ask("127.0.0.5").status == 200
