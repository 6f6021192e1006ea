"""Which changes to a recorded surface would break a caller. Additions break none."""

from typing import NamedTuple


class Parameter(NamedTuple):
    position: int | None
    has_keyword: bool
    has_default: bool


def _parsed(text):
    words, found = text.split(", ") if text else [], {}
    is_positional, has_keyword = True, "/" not in words
    for word in words:
        if word == "/":
            has_keyword = True
            continue
        if word.startswith("*"):
            is_positional = False
        if word != "*":
            position = len(found) if is_positional else None
            found[word.rstrip("=")] = Parameter(position, has_keyword, "=" in word or "*" in word)
    return found


def call_breaks(released, today):
    """How calls that fit the released parameters could fail, or mean something else, today."""
    old, new = _parsed(released), _parsed(today)
    for name, was in old.items():
        if not (now := new.get(name)):
            yield f"{name} is gone"
        elif was.position not in (None, now.position):
            yield f"{name} has moved"
        elif was.has_keyword and not now.has_keyword:
            yield f"{name} can no longer be named"
        elif was.has_default and not now.has_default:
            yield f"{name} has lost its default"
    for name, now in new.items():
        if name not in old and not now.has_default:
            yield f"{name} is new and required"


def name_breaks(released, today):
    """The breaks in one function or class."""
    for member, was in released.items():
        if member not in today:
            yield f"{member} is gone"
        elif member == "attributes":
            yield from (f".{a} is gone" for a in was.split() if a not in today[member].split())
        else:
            yield from (f"{member}: {fault}" for fault in call_breaks(was, today[member]))


def flag_breaks(released, today):
    """The breaks in one command."""
    for flag, form in released.items():
        if flag not in today:
            yield f"{flag} is gone"
            continue
        was, now = set(form.split()), set(today[flag].split())
        had_choices, has_choices = "=" in form, "=" in today[flag]
        for word in sorted(was - now - {"required"}):
            if has_choices or not word.startswith("="):
                yield f"{flag} has lost {word}"
        if has_choices and not had_choices:
            yield f"{flag} takes only some values now"
    for flag, form in today.items():
        if "required" in form.split() and "required" not in released.get(flag, "").split():
            yield f"{flag} is required now"
