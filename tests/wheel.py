"""The wheel works away from the checkout. This installs packages: `make wheel-test` runs it."""

import json
import subprocess
import sys
import venv
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import Dashboard, launch, serving

ROOT = Path(__file__).resolve().parents[1]


def test_the_installed_command_has_its_examples_and_assets(tmp_path, monkeypatch):
    def run(*command):
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout

    monkeypatch.chdir(tmp_path)
    run(sys.executable, "-m", "build", "--installer", "uv", "--outdir", "dist", ROOT)
    venv.create("env", symlinks=True)
    pip = sys.executable, "-m", "uv", "pip", "install", "--python", "env/bin/python"
    run(*pip, "-c", ROOT / "constraints.txt", *Path("dist").glob("*.whl"))

    plan = json.loads(run("env/bin/turnout", "repath", "beijing-shanghai", "--json"))
    assert plan["cost"] == 1_270_698
    for name in ("briefing.html", "briefing.pptx"):
        assert "cheapest" in run("env/bin/turnout", "brief", "beijing-shanghai", "--out", name)
    run("env/bin/turnout", "book", "corridor", "--time-limit", "0", "--out", "book.html")
    assert "Turning pairs" in (tmp_path / "book.html").read_text("utf-8")
    with serving(program=["env/bin/turnout"]) as address, sync_playwright() as playwright:
        tab = Dashboard(launch(playwright), address)
        tab.shows(diverted=36, cancelled=4)
        assert tab.marked("closed") == ["segment:bengbu-south_chuzhou"]
        tab.visit("Drills")
        expect(tab.page.locator(".app")).to_contain_text("The hump order")
        assert tab.errors == []
