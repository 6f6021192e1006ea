"""The one set of colours. Figures read it here; the page and the map get it as CSS variables."""

from dataclasses import asdict, dataclass

from solvers.repathing import Outcome

FONT = 'Inter, "Segoe UI", system-ui, -apple-system, Roboto, "Noto Sans", sans-serif'


@dataclass(frozen=True)
class Palette:
    page: str
    panel: str
    rule: str
    ink: str
    muted: str
    track: str
    fast_track: str
    detour: str
    full: str
    closed: str
    chosen: str
    good: str
    held: str
    turned: str
    restricted: str


LIGHT = Palette(
    page="#f2f4f7",
    panel="#ffffff",
    rule="#dfe3ea",
    ink="#18212f",
    muted="#5b6678",
    track="#b9c1cd",
    fast_track="#7f8b9d",
    detour="#1b64d6",
    full="#f0a416",
    closed="#c42626",
    chosen="#9327c9",
    good="#17794a",
    held="#0a7279",
    turned="#a55200",
    restricted="#857000",
)
DARK = Palette(
    page="#0f141b",
    panel="#181f29",
    rule="#2c3644",
    ink="#e7ebf1",
    muted="#9ba7b8",
    track="#455163",
    fast_track="#74839a",
    detour="#5ba0ff",
    full="#e9a322",
    closed="#ff6b6b",
    chosen="#d98cff",
    good="#4cc48a",
    held="#3cc7cf",
    turned="#ff9d45",
    restricted="#e6d24e",
)


def palette(theme: str | None) -> Palette:
    return DARK if theme == "dark" else LIGHT


def outcome_colours(colours: Palette) -> dict[Outcome, str]:
    return {
        "planned": colours.fast_track,
        "diverted": colours.detour,
        "held": colours.held,
        "turned": colours.turned,
        "cancelled": colours.closed,
    }


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def css() -> str:
    def variables(colours: Palette) -> str:
        return "".join(f"--{k.replace('_', '-')}:{v};" for k, v in asdict(colours).items())

    return (
        f":root{{{variables(LIGHT)}--font:{FONT};color-scheme:light}}"
        f":root[data-theme=dark]{{{variables(DARK)}color-scheme:dark}}"
    )
