"""Guessing the code page of a file that is not Unicode.

A table may have one accented name among thousands of digits, which is too little for a
statistical detector. So each reading is first judged by how oddly its words are spelt, and the
detector only settles ties.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import charset_normalizer

_SAMPLE_LINES = 300
_LEAST_DISTINCT_BYTES = 24
_MOST_WORDS_BY_CHANCE = 8
_LAST_OF_TWO_BYTES = "\u07ff"
_PHONETIC_SIGNS = range(0x250, 0x2B0)
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_PUNCTUATION = frozenset("–—\u2018’“”„«»…°€£·×\xa0\u3000\u3001\u3002\u30fb\uff08\uff09\uff0c\uff1a")


def _alphabetic_oddity(words: Sequence[str], *, alphabets: Sequence[str], latin: bool) -> float:
    """Letters that no one language has together, and words that no language would have."""
    letters = [c.lower()[0] for word in words for c in word if c.isalpha() and not c.isascii()]
    oddity = min(sum(c not in alphabet for c in letters) for alphabet in alphabets) / 2
    for word in words:
        plain = sum(c.isascii() for c in word)
        oddity += 2 * sum(not c.isalpha() and c not in _PUNCTUATION for c in word)
        oddity += sum(a.islower() and b.isupper() for a, b in pairwise(word))
        oddity += sum(a in "£«»" and b.isalpha() for a, b in pairwise(word))
        if latin and not plain and len(word) > 1:
            oddity += len(word)
        elif not latin and plain:
            oddity += 2 * sum(c.isalpha() and not c.isascii() for c in word)
    return oddity


def _east_asian_oddity(words: Sequence[str], *, codec: str, common: Sequence[range]) -> float:
    """Characters outside the standard's everyday set, and those wedged into a Latin word."""

    def is_common(character: str) -> bool:
        code = int.from_bytes(character.encode(codec, "replace"))
        return character in _PUNCTUATION or any(code in block for block in common)

    oddity = 0.0
    for word in words:
        oddity += sum(not c.isascii() and not is_common(c) for c in word) / 2
        oddity += sum(
            a.isascii() != b.isascii() and (a.islower() or b.islower()) for a, b in pairwise(word)
        )
    return oddity


@dataclass(frozen=True)
class CodePage:
    """A legacy encoding, and a measure of how unlike its languages some words are."""

    title: str
    oddity: Callable[[Sequence[str]], float]


def _latin(title: str, *alphabets: str) -> CodePage:
    # A network that crosses a border has some of its neighbours' letters.
    with_loans = [alphabet + "äöüßé" for alphabet in alphabets]
    return CodePage(title, partial(_alphabetic_oddity, alphabets=with_loans, latin=True))


def _script(title: str, first: int, last: int, others: str = "") -> CodePage:
    alphabet = "".join(map(chr, range(first, last + 1))) + others
    return CodePage(title, partial(_alphabetic_oddity, alphabets=[alphabet], latin=False))


def _east_asian(title: str, codec: str, *common: range) -> CodePage:
    return CodePage(title, partial(_east_asian_oddity, codec=codec, common=common))


# Of two readings that are equally good, the earlier is taken.
CODE_PAGES = {
    "cp1252": _latin(
        "Windows-1252 (Western European)",
        "àâçèêëîïôùûÿœ",
        "áàâãçèêíïñóòôõúºª",
        "àèìòù",
        "åæø",
    ),
    "gb18030": _east_asian("GB18030 (Chinese)", "gb2312", range(0xB0A1, 0xD7FA)),
    "cp1250": _latin(
        "Windows-1250 (Central European)",
        "ąćęłńóśźż",
        "áčďěíňóřšťúůýž",
        "áčďíĺľňóôŕšťúýž",
        "áíóőúű",
        "ăâîşţ",
        "čćđšž",
    ),
    "cp1251": _script("Windows-1251 (Cyrillic)", 0x430, 0x44F, "\u0451\u0454\u0456\u0457\u045e"),
    "cp1254": _latin("Windows-1254 (Turkish)", "âçğîşi\u0131"),
    "cp1257": _latin("Windows-1257 (Baltic)", "ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp932": _east_asian(
        "Windows-932 (Japanese)", "cp932", range(0x8152, 0x8397), range(0x889F, 0x9873)
    ),
    "cp949": _east_asian("Windows-949 (Korean)", "cp949", range(0xB0A1, 0xC8FF)),
    "cp950": _east_asian("Windows-950 (Traditional Chinese)", "cp950", range(0xA440, 0xC67F)),
    "cp1253": _script("Windows-1253 (Greek)", 0x3AC, 0x3CE),
    "cp1255": _script("Windows-1255 (Hebrew)", 0x5D0, 0x5EA),
    "cp1256": _script("Windows-1256 (Arabic)", 0x621, 0x64A),
    "cp874": _script("Windows-874 (Thai)", 0xE01, 0xE4C),
}


def guess_code_page(data: bytes) -> str | None:
    """The likeliest key of `CODE_PAGES`, or None if the bytes fit none."""
    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:_SAMPLE_LINES])
    oddity = {
        codec: page.oddity([w for w in _WORD.findall(sample.decode(codec)) if not w.isascii()])
        for codec, page in CODE_PAGES.items()
        if _fits(data, codec)
    }
    if not oddity:
        return None
    tied = [codec for codec in oddity if oddity[codec] == min(oddity.values())]
    has_enough = sum(byte > 0x7F for byte in set(sample)) >= _LEAST_DISTINCT_BYTES
    if len(tied) > 1 and tied[0] != "cp1252" and has_enough:
        best = charset_normalizer.from_bytes(sample, cp_isolation=tied).best()
        if best and best.encoding in tied:
            return best.encoding
    return tied[0]


def is_chinese_in_disguise(data: bytes) -> bool:
    """Whether bytes that are valid UTF-8 give nonsense as that, and everyday Chinese as GB18030."""
    words = [word for word in _WORD.findall(data.decode()) if not word.isascii()]
    # Chance makes a few characters valid both ways, but never many.
    if len(set(words)) > _MOST_WORDS_BY_CHANCE or not _fits(data, "gb18030"):
        return False
    as_chinese = [word.encode().decode("gb18030", "replace") for word in set(words)]
    return any(map(_is_nonsense, set(words))) and not CODE_PAGES["gb18030"].oddity(as_chinese)


def _is_nonsense(word: str) -> bool:
    """Whether a word has an accent on nothing, phonetic signs, or several scripts."""
    if word[0].isascii() or max(word) > _LAST_OF_TWO_BYTES:
        return False
    scripts = {unicodedata.name(c, "UNASSIGNED").split()[0] for c in word if c not in _PUNCTUATION}
    starts_badly = unicodedata.category(word[0]) in ("Mn", "Me", "Cn", "Lm", "Sk")
    is_garbled = len(scripts) > 1 or any(c in _PHONETIC_SIGNS for c in map(ord, word))
    return starts_badly or (is_garbled and not any(map(str.isascii, word)))


def _fits(data: bytes, codec: str) -> bool:
    try:
        data.decode(codec)
    except UnicodeDecodeError:
        return False
    return True
