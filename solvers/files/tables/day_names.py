"""What the days of the week, and groups of them, are called in the languages of timetables."""

import re
import unicodedata

LANGUAGES = tuple(
    names.split()
    for names in (
        "monday tuesday wednesday thursday friday saturday sunday",
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
        "lunes martes miércoles jueves viernes sábado domingo",
        "lunedì martedì mercoledì giovedì venerdì sabato domenica",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    )
)
"""Each one's days from Monday. English is the first."""

_IN_ENGLISH = {
    "daily": "every day, everyday, täglich, tgl, tous les jours, quotidien, diario, "
    "todos los días, giornaliero, tutti i giorni, dagelijks, ежедневно, 每日, 每天, 毎日",
    "weekday": "workday, working day, werktag, werktage, wochentag, wochentage, en semaine, "
    "jours ouvrés, laborable, lavorativi, werkdagen, будни, по будням, по рабочим, 平日, 工作日",
    "weekend": "week-end, wochenende, fin de semana, fines de semana, fine settimana, выходные, "
    "по выходным, 双休日, 休息日, 周末, 週末, 土休日, 土日",
    "monday-saturday": "werktags, feriale, feriali",
    "saturday": "sonnabend, sabado, sáb",
    "sunday": "sonn, festivi, festivo, 休日",
    "holiday": "feiertag, feiertage, feiertagen, fêtes, jours fériés, fériés, festivos, "
    "feestdagen, 节假日, 祝日, 祝",
    "and": "und, et, y, e, en, 及, 和",
    "on": "nur, verkehrt, an, circule, du, le, les, de, dal, van, op, 運転, のみ, 开行, 仅",
    "except": "außer, nicht, sauf, excepto, escluso, behalve, niet, кроме, 除",
    "-": "to, through, thru, bis, à, au, a, al, t/m, tot en met, –, —, ~, 〜, 至, 到, から",
}
_MEANINGS = {
    word.casefold(): meaning for meaning, words in _IN_ENGLISH.items() for word in words.split(", ")
}
_HAN = "\u3000-\u9fff"
_LETTER = rf"[^\W\d_{_HAN}]"
_LONGEST_FIRST = sorted(_MEANINGS, key=len, reverse=True)
_SPELT = "|".join(word for word in _LONGEST_FIRST if re.match(_LETTER, word))
_SIGNS = "|".join(word for word in _LONGEST_FIRST if not re.match(_LETTER, word))
# A class with all the Han characters is slow to compile, so the words share theirs.
_PHRASE = re.compile(rf"(?<!{_LETTER})(?:{_SPELT})s?(?!{_LETTER})|{_SIGNS}")
_JOINED = re.compile(r"(?<=[A-Z][a-z])(?=[A-Z][a-z])|(?<=[A-Z][a-z]{2})(?=[A-Z][a-z])")
_HAN_DAYS = dict(zip("一二三四五六天月火水木金土日", 2 * LANGUAGES[0], strict=True))
_HAN_DAY = re.compile(
    r"(?:(?:周|週|星期|礼拜)[一二三四五六日天]|[月火水木金土日]曜日?)"
    r"(?:[-、・, ]*[一二三四五六](?!\w)|[、・, ]*[日天](?!曜))*"
)
_HAN_DAYS_ALONE = re.compile(rf"(?:[^{_HAN}]|[、・月火水木金土日])+")
_NOT_RUNNING = re.compile(r"(.+?)は?(?:運休|停运|停开|除外|を除く)")


def in_english(text: str) -> str:
    """The text in lower case, with what it says of days in English.

    Names of days in the Latin alphabet are left, since their short forms clash between languages.
    """
    plain = _JOINED.sub(" ", unicodedata.normalize("NFKC", text)).casefold()
    if not_running := _NOT_RUNNING.fullmatch(plain):
        plain = f"except {not_running[1]}"
    plain = _PHRASE.sub(lambda m: f" {_MEANINGS.get(m[0]) or _MEANINGS[m[0][:-1]]} ", plain)
    plain = _HAN_DAY.sub(lambda m: _han_days(re.sub("曜日?|周|週|星期|礼拜", "", m[0])), plain)
    # On their own, these signs are as likely to be part of a name or a date.
    return " ".join((_han_days(plain) if _HAN_DAYS_ALONE.fullmatch(plain) else plain).split())


def _han_days(text: str) -> str:
    return "".join(f" {_HAN_DAYS[sign]} " if sign in _HAN_DAYS else sign for sign in text)
