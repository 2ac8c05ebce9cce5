"""Days of the week as people write them: `Mon-Fri`, `Lundi, Jeudi`, `Mo+Do`, `1,3,5`."""

import re
from collections import Counter
from collections.abc import Iterable

from tasks.common.spelling import plain
from tasks.common.weekdays import DaySet

# From Monday, in the languages of the months. A name may be cut short; after a slash come other forms.
_LANGUAGES = [
    "mondays tuesdays wednesdays/weds thursdays fridays saturdays sundays",
    "pazartesi/pzt/pts/pt sali carsamba/crs persembe/prs cuma/cum/cu cumartesi/cmt/cts/ct pazar/paz/pzr/pz",
    "montags dienstags mittwochs donnerstags freitags samstags/sonnabend sonntags/so/son",
    "lundis mardis mercredis jeudis vendredis samedis dimanches",
    "lunes martes/m miercoles/x jueves viernes sabados domingos",
    "segundas/2a tercas/3a quartas/4a quintas/5a sextas/6a sabados domingos",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
]
_PHRASES = {
    r"daily|(any|all|every) ?(days?)?|her ?gun|taglich|tous les jours|todos los dias|dagelijks": "1-7",
    r"week ?days|work(ing)? ?days|hafta ?ici|wochentags|en semaine|laborables|werkdagen": "1-5",
    r"week-?ends?|hafta ?sonu|wochenende|fin de semana": "6-7",
    r"[- ]feiras?|and|or|only|on|from|et|ou|du|de|ve|veya|und|oder|von|y|e|o|en|of|dal?": " ",
    r"to|thru|through|until|bis|au?|al|ate|tot|t/m": "-",
}
_DIGITS = "1?2?3?4?5?6?7?"


def parse_days(cells: Iterable[str]) -> dict[str, tuple[list[DaySet], bool]]:
    """Each text's sets of days, and whether all of it was understood.

    The texts are taken together, since `Do` is Thursday beside `Mo` and Sunday beside `Lu`.
    """
    terms = {cell: _terms(cell) for cell in cells}
    words = {word for found in terms.values() for term in found for word in re.split("[-+]", term)}
    meanings = _meanings(words - {*"1234567", ""}) | {str(day + 1): day for day in range(7)}
    parsed = {}
    for cell, found in terms.items():
        readings = [_sets(term, meanings) for term in found]
        parsed[cell] = [days for sets in readings for days in sets], bool(readings) and all(readings)
    return parsed


def _terms(cell: str) -> list[str]:
    """The alternatives in a text, each of words joined by `-` and `+`."""
    text = plain(cell).removesuffix(".0")
    if re.fullmatch("[01]{7}", text):
        return [str(day) for day, mark in enumerate(text, 1) if mark == "1"]
    if re.fullmatch(_DIGITS, text):
        return list(text)
    for phrase, meaning in _PHRASES.items():
        text = re.sub(rf"\b({phrase})\b", meaning, text)
    text = re.sub(r"\.{2,}|[–—~]", "-", text).replace(".", " ")
    return re.findall(r"[\w+-]+", re.sub(r"\s*([-+])\s*", r"\1", text))


def _sets(term: str, meanings: dict[str, int]) -> list[DaySet]:
    days: list[int] = []
    for part in term.split("+"):
        words = part.split("-")
        if not all(word in meanings for word in words):
            return []
        ends = [meanings[word] for word in words]
        is_range = len(ends) == 2
        days += [(ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1)] if is_range else ends
    return [tuple(days)] if "+" in term else [(day,) for day in days]


def _meanings(words: set[str]) -> dict[str, int]:
    """Each word's day in the languages that know most of the words, or else in any, if they agree."""
    known = [_known(words, language) for language in _LANGUAGES]
    best = [days for days in known if len(days) == max(map(len, known))]
    meanings = {}
    for word in words:
        votes = Counter(days[word] for days in best if word in days)
        if len(word) > 1:
            votes = votes or Counter(days[word] for days in known if word in days)
        elif len(words) == 1:  # a lone letter is more likely a mark
            continue
        for day, count in votes.items():
            if count > 0.75 * votes.total():
                meanings[word] = day
    return meanings


def _known(words: set[str], language: str) -> dict[str, int]:
    names = [day.split("/") for day in language.split()]
    known = {}
    for word in words:
        days = [day for day, forms in enumerate(names) if word in forms]
        days = days or [day for day, forms in enumerate(names) if forms[0].startswith(word)]
        if len(days) == 1:
            known[word] = days[0]
    return known
