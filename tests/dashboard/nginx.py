"""The manual's nginx on loopback. `python -m tests.dashboard.nginx` installs it where it can."""

import os
import re
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path
from time import sleep
from urllib.parse import urlsplit

MANUAL = Path(__file__).parents[2] / "docs" / "office.md"
NAME = "turnout.office.example"
_FRAME = """
daemon off;
master_process off;
pid nginx.pid;
error_log stderr;
events {{}}
http {{
    access_log off;
    {temporary}
    {server}
}}
"""
_TEMPORARY = "client_body", "proxy", "fastcgi", "uwsgi", "scgi"


def program():
    return shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")


def configuration():
    return re.search(r"```nginx\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]


@contextmanager
def proxying(address, folder):
    """Run the manual's configuration, with only its ports and paths changed. Gives its port."""
    certificate = f"req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN={NAME}"
    files = "-keyout", "turnout.key", "-out", "turnout.crt"
    command = ["openssl", *certificate.split(), *files]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = configuration()
    for usual, own in (
        ("listen 443", f"listen 127.0.0.1:{port}"),
        ("/etc/ssl", str(folder)),
        ("127.0.0.1:8050", urlsplit(address).netloc),
    ):
        assert usual in server
        server = server.replace(usual, own)
    temporary = " ".join(f"{kind}_temp_path {kind};" for kind in _TEMPORARY)
    (folder / "nginx.conf").write_text(_FRAME.format(temporary=temporary, server=server))
    with subprocess.Popen([program(), "-p", folder, "-c", folder / "nginx.conf"]) as process:
        try:
            while not (folder / "nginx.pid").exists():
                assert process.poll() is None, "nginx did not start. Its standard error says why."
                sleep(0.02)
            yield port
        finally:
            process.kill()


def is_installed():
    return bool(program() and shutil.which("openssl"))


def install():
    if not is_installed() and shutil.which("apt-get") and os.geteuid() == 0:
        is_new = not program()
        packages = "-y", "-qq", "--no-install-recommends", "nginx-light", "openssl"
        for command in (["update", "-qq"], ["install", *packages]):
            subprocess.run(["apt-get", *command], check=False)
        if is_new and program():
            # The package may have started a server of its own, on port 80.
            subprocess.run(["/usr/sbin/invoke-rc.d", "nginx", "stop"], check=False)
    if not is_installed():
        print("nginx could not be installed, so the proxy's tests will be skipped.")


if __name__ == "__main__":
    install()
