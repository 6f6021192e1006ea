"""Each colour that is used for words can be read on each background, in both themes."""

import numpy as np
import pytest

from dashboard.components.theme import DARK, LIGHT

WORDS = "ink", "muted", "detour", "closed", "chosen", "good", "held", "turned"
LEAST_CONTRAST = 4.5
"""For small text, in WCAG 2's level AA."""


def channels(colour):
    return np.array(list(bytes.fromhex(colour[1:]))) / 255


def luminance(rgb):
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return linear @ (0.2126, 0.7152, 0.0722)


def contrast(one, other):
    darker, lighter = sorted(map(luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("colours", [LIGHT, DARK], ids=["light", "dark"])
def test_words_stand_out_from_the_page_a_panel_and_a_selected_row(colours):
    page, panel = channels(colours.page), channels(colours.panel)
    selected = 0.9 * panel + 0.1 * channels(colours.chosen)
    least = {
        name: min(contrast(channels(getattr(colours, name)), b) for b in (page, panel, selected))
        for name in WORDS
    }
    assert {name: ratio for name, ratio in least.items() if ratio < LEAST_CONTRAST} == {}
