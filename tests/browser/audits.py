"""Checks of the page as it stands: for accessibility, and for parts that do not fit."""

from pathlib import Path

_AXE = Path(__file__).resolve().parents[2] / "node_modules/axe-core/axe.min.js"
_RUN_AXE = """async (within) => {
    const { violations } = await axe.run(within ?? document, { resultTypes: ["violations"] });
    return violations.filter(({ impact }) => ["serious", "critical"].includes(impact))
        .flatMap(({ id, nodes }) => nodes.map((n) => `${id}: ${n.target}: ${n.failureSummary}`));
}"""
_MISFITS = """() => {
    const named = (e) => (e.ariaLabel || e.textContent || e.id).slice(0, 40);
    const frames = `html, header, dialog[open], .controls, .results, .summary, .detail, .listing,
        .map-bar, .view-bar, .view-tools, .table-tools`;
    const wide = [...document.querySelectorAll(frames)]
        .filter((e) => e.checkVisibility() && e.scrollWidth > e.clientWidth + 1)
        .map((e) => `${e.className || e.tagName} is too narrow`);
    const cut = [...document.querySelectorAll("button, select, input, a")].filter((e) => {
        if (!e.checkVisibility({ visibilityProperty: true })) return false;
        if (e.closest(".grid, #busy")) return false;
        const frame = e.closest(`${frames}, .stage`).getBoundingClientRect();
        const own = e.getBoundingClientRect();
        return own.left < frame.left - 1 || own.right > frame.right + 1;
    });
    return [...wide, ...cut.map((e) => `${named(e)} is out of view`)];
}"""
_UNDER_PROGRESS = """() => {
    const busy = document.getElementById("busy");
    busy.classList.add("shown");
    const a = busy.getBoundingClientRect();
    const parts = document.querySelectorAll(".stage, .results, header button");
    const covered = [...parts].filter((e) => {
        const b = e.getBoundingClientRect();
        return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    });
    busy.classList.remove("shown");
    return covered.map((e) => `the progress bar covers ${e.className || e.textContent}`);
}"""


def serious_faults(tab, within=None):
    """What axe rates as serious or critical, by all its usual rules."""
    if not tab.page.evaluate("'axe' in window"):
        assert _AXE.exists(), "axe-core is not installed. Run `make lint-js`, which fetches it."
        tab.page.evaluate(_AXE.read_text(encoding="utf-8"))
    return tab.page.evaluate(_RUN_AXE, within)


def misfits(tab):
    """What is clipped, scrolls sideways, or would lie under the progress bar."""
    return tab.page.evaluate(_MISFITS) + tab.page.evaluate(_UNDER_PROGRESS)
