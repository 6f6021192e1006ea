"""From bytes to text, whichever way they were saved."""

import codecs
import re

from solvers.files.problem_log import quoted, refusal
from solvers.files.sheets.code_pages import CODE_PAGES, guess_code_page, is_chinese_in_disguise
from solvers.railway import Problem

# UTF-32 comes first, because its mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 4096
_LARGEST_BY_CHANCE = 2**18
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WORD_NOT_ASCII = re.compile(r"\w{0,30}[^\x00-\x7f]+\w*")
_RESAVE = "Save it again as CSV UTF-8."


def decode(data: bytes, source: str) -> tuple[str, list[Problem]]:
    """The text of a file, with a note if its encoding had to be guessed."""
    if wide := _wide_encoding(data):
        try:
            return _require_text(data.decode(wide), source), []
        except UnicodeDecodeError:
            cause = f"The file starts as {wide[:6].upper()} text, but is damaged or cut short."
            raise refusal(source, cause, _RESAVE) from None
    text = _require_text(data.decode("utf-8-sig", "surrogateescape"), source)
    if text.isascii():
        return text, []
    if not _STRAY_BYTE.search(text):
        may_be_chance = len(data) <= _LARGEST_BY_CHANCE and not data.startswith(codecs.BOM_UTF8)
        is_chinese = may_be_chance and is_chinese_in_disguise(data)
        return _decode_as("gb18030", data, source) if is_chinese else (text, [])
    _refuse_mixture(text, source)
    if (page := guess_code_page(data)) is None:
        raise refusal(source, "The file is not text in any known encoding.", _RESAVE)
    return _decode_as(page, data, source)


def _decode_as(page: str, data: bytes, source: str) -> tuple[str, list[Problem]]:
    text = data.decode(page)
    example = _WORD_NOT_ASCII.search(text)
    cause = f"The file is not UTF-8, and was read as {CODE_PAGES[page].title}"
    cause += f", which gives {quoted(example[0])}." if example else "."
    return text, [Problem(cause, "If names look wrong, save it as CSV UTF-8.", source)]


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Every separator and digit in UTF-16 has a zero byte, always on the same side.
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > max(min(len(data), _SAMPLE) / 10, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _require_text(text: str, source: str) -> str:
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > max(1, len(sample) / 50):
        raise refusal(source, "The file holds binary data, not a table.", _RESAVE)
    return text


def _refuse_mixture(text: str, source: str) -> None:
    """No one encoding reads UTF-8 into which something else was pasted."""
    strays = len(_STRAY_BYTE.findall(text))
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if sound > 2 * strays and (first := _STRAY_BYTE.search(text)):
        cause = "The file is UTF-8, but this row has a character in another encoding."
        row = len(text[: first.end()].splitlines())
        raise refusal(source, cause, "Type it again, and save the file as CSV UTF-8.", row)
