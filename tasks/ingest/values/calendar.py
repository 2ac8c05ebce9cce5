"""The ways in which one date or week is written."""

import re
from datetime import date, timedelta

from tasks.common.spelling import plain
from tasks.common.weeks import week_of

_YEARS = range(1970, 2100)  # anything else is a slip of the finger, or a system's word for "no date"
_EXCEL_EPOCH, _UNIX_EPOCH = date(1899, 12, 30), date(1970, 1, 1)
# In English, Turkish, German, French, Spanish, Portuguese, Italian and Dutch.
_MONTHS = [
    "january ocak januar janner janvier enero janeiro gennaio januari",
    "february subat februar fevrier febrero fevereiro febbraio februari",
    "march mart marz mrz mars marzo marco maart mrt",
    "april nisan avril abril aprile",
    "may mayis mai mayo maio maggio mei",
    "june haziran juni juin junio junho giugno",
    "july temmuz juli juillet julio julho luglio",
    "august agustos aout agosto augustus",
    "september eylul septembre septiembre setembro settembre",
    "october ekim oktober octobre octubre outubro ottobre",
    "november kasim novembre noviembre novembro",
    "december aralik dezember decembre diciembre dezembro dicembre",
]
_WEEKDAY = (
    r"\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b"
    r"|\b(pazartesi|sali|carsamba|persembe|cuma|cumartesi|pazar)\b"
    r"|\b(montag|dienstag|mittwoch|donnerstag|freitag|samstag|sonntag)\b"
    r"|\b(lundi|mardi|mercredi|jeudi|vendredi|samedi|dimanche)\b"
    r"|\b(lunes|martes|miercoles|jueves|viernes|sabado|domingo)\b"
    r"|\b(segunda|terca|quarta|quinta|sexta)(-feira)?\b"
    r"|\b(lunedi|martedi|mercoledi|giovedi|venerdi|sabato|domenica)\b"
    r"|\b(maan|dins|woens|donder|vrij|zater|zon)dag\b"
)
_FILLERS = re.compile(rf"{_WEEKDAY}|(?<=\d)(st|nd|rd|th|er)\b|\b(of|de|del)\b|[年月日]")
_WEEK_WORD = r"(?:week|wk|cw|kw|w)"

# A time of day after a date. Arrow's regular expressions must understand this too.
TIME_SUFFIX = (
    r"(?i)(T|,? +)\d{1,2}:\d\d(:\d\d([.,]\d+)?)? *([ap]\.?m\.?)?"
    r" *(Z|UTC|[A-Z]{1,3}T|Uhr)? *([+-]\d\d?(:?\d\d)?)?$"
)


def day_number(day: date) -> int:
    """Days since 1970. Columns hold dates as these, in floats, so that NaN can stand for none."""
    return (day - _UNIX_EPOCH).days


def numbered_day(number: float) -> date:
    return _UNIX_EPOCH + timedelta(days=number)


def parse_date(text: str, day_first: bool) -> date | None:
    """The date in a text that has no time of day. `day_first` matters only where the text leaves it open."""
    if len(text) > 60:
        return None
    try:
        day = _parse(plain(text).strip("' "), day_first)
    except (ValueError, OverflowError):
        return None
    return day if day and day.year in _YEARS else None


def _parse(text: str, day_first: bool) -> date | None:
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return date.fromisoformat(text)
    if re.fullmatch(r"\d+([.,]\d+)?", text):
        return _from_number(re.split("[.,]", text)[0])
    parts = re.findall(r"\d+|[^\W\d_]+", _FILLERS.sub(" ", text))
    numbers = [part for part in parts if part.isdecimal()]
    if len(parts) != 3 or len(numbers) < 2:
        return None
    if len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        month = str(_month(next(part for part in parts if part not in numbers)))
    elif len(numbers[0]) == 4:
        year, month, day = numbers
    else:
        day, month, year = numbers if day_first else (numbers[1], numbers[0], numbers[2])
    if len(year) == 2:
        year = ("19" if int(year) >= 70 else "20") + year
    return date(int(year), int(month), int(day))


def _from_number(digits: str) -> date | None:
    """By its length, a spreadsheet's serial day, 20260302, or Unix time in seconds or milliseconds."""
    match len(digits):
        case 5:
            return _EXCEL_EPOCH + timedelta(days=int(digits))
        case 8:
            return date(int(digits[:4]), int(digits[4:6]), int(digits[6:]))
        case 10 | 13 if int(digits[:10]) % 900 == 0:  # midnight somewhere, unlike a phone number
            return _UNIX_EPOCH + timedelta(seconds=int(digits[:10]) + 12 * 3600)
    return None


def _month(word: str) -> int:
    """The month whose name begins so, or 0."""
    months = [number for number, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    return months[0] if len(months) == 1 and len(word) >= 3 else 0


def parse_week(text: str, needs_word: bool = False) -> str | None:
    """The ISO week in `2026-W09` or `W9 2026`. Unless `needs_word`, also in `2026-09` and `202609`."""
    word = _WEEK_WORD + ("" if needs_word else "?")
    year, week = r"(?P<year>\d{4})", r"(?P<week>\d{1,2})"
    for pattern in (rf"{year}[-/._ ]*{word}[-. ]?{week}", rf"{word}[-. ]?{week}[-/.,_ ]+{year}"):
        if (found := re.fullmatch(pattern, text.lower())) and int(found["year"]) in _YEARS:
            try:
                return week_of(date.fromisocalendar(int(found["year"]), int(found["week"]), 1))
            except ValueError:
                return None
    return None


def looks_like_date(text: str) -> bool:
    """Whether a header is meant as a date or a week, even one that does not exist."""
    text = re.sub(TIME_SUFFIX, "", text)
    is_shaped = re.fullmatch(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}|\d{4}-?[wW]\d\d?", text)
    return bool(is_shaped or parse_date(text, True) or parse_date(text, False) or parse_week(text, True))
