"""Makes sure that there is a Chromium for the browser tests: `python -m tests.browser.install`."""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import Error, sync_playwright

from tests.browser.driver import launch


def can_launch():
    with sync_playwright() as playwright:
        try:
            launch(playwright).close()
        except Error:
            return False
    return True


def ways_to_install():
    playwright = [sys.executable, "-m", "playwright", "install", "chromium"]
    if shutil.which("apt-get") and os.geteuid() == 0:
        install = "apt-get", "install", "-y", "-qq", "--no-install-recommends", "fonts-liberation"
        yield [["apt-get", "update", "-qq"], [*install, "chromium-headless-shell"]]
        yield [[*install, "chromium"]]
    yield [playwright]
    yield [[*playwright, "--with-deps"]]


def main():
    ways = ways_to_install()
    while not can_launch():
        commands = next(ways, None)
        if commands is None:
            sys.exit("No Chromium could be installed. Install one, or set TURNOUT_BROWSER to it.")
        for command in commands:
            subprocess.run(command, check=False)


if __name__ == "__main__":
    main()
