"""Descriptions of controls, which `assets/js/form.js` draws without the weight of Dash's own."""

from collections.abc import Iterable

from dashboard.state import Json


def section(title: str, *fields: Json | None) -> Json:
    """Fields that are None are left out."""
    return {"title": title, "fields": [field for field in fields if field]}


def field(kind: str, name: str, label: str, value: object = None, **more: object) -> Json:
    """A tick, text, time or button. `tip` explains its label."""
    return {"kind": kind, "name": name, "label": label, "value": value, **more}


def choice(
    name: str, label: str, value: object, options: Iterable[tuple[object, str]], **more: object
) -> Json:
    return field("choice", name, label, value, options=list(options), **more)


def slider(
    name: str, label: str, value: float, scale: tuple[float, float, float], **more: object
) -> Json:
    """`scale` is the least, the most and the step. With `most`, more than that can be typed."""
    least, greatest, step = scale
    return field("slider", name, label, value, min=least, max=greatest, step=step, **more)
