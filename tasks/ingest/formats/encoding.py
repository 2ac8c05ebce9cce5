"""Find out how a text file is encoded."""

import codecs
import re

from charset_normalizer import from_bytes

from tasks.common.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = ["äöüß", "áéíóúñü", "àâçéèêëîïôùûœ", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "åæøé"]
_TURKISH = ["çğıİöşüâîû"]
_CENTRAL = ["ąćęłńóśźż", "čćđšž", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ"]
# The letters beyond a to z of the languages written in each code page. Of equal fits the first wins.
_LATIN_PAGES = {
    "cp1252": _WESTERN,
    "cp1254": _TURKISH,
    "cp1250": _CENTRAL,
    "cp850": _WESTERN,
    "cp857": _TURKISH,
    "iso8859-2": _CENTRAL,
    "mac-roman": _WESTERN,
}
_OTHER_PAGES = {"cp1251": "а-яёіїєґ", "cp1253": "ά-ώ"}
_WIDE_ENCODINGS = [f"utf_{bits}{order}" for bits in (16, 32) for order in ("", "_le", "_be")]
_SIGNS = "\xa0°€£§²³–—‘’“”„«»…·×®™"
# What Central European letters turn into in a Western code page, where its own languages would not put them.
_MISPLACED = re.compile(
    r"[a-z][£§²³®][a-z]|^[£®][a-z]|[a-z]{3}³|è[aiouáí]|^è[a-z]|[ìòù][a-z]|[aeiou]ò|ñ([^aeiouáéíóú]|$)"
    r"|[aeiou]æ|ø[aiíáe]"
    r"|õ[^e]|ã[^oes]|[zij]ê|[bdmpv]ì$",
    re.IGNORECASE,
)
_GOOD_FIT = 0.8
_SAMPLE_BYTES = 4_000_000
_SAMPLE_WORDS = 500


def to_utf8(raw: bytes, file_name: str, encoding: str | None) -> tuple[bytes, tuple[str, ...]]:
    """The text as UTF-8 without a byte-order mark, and the guess that this took, if any."""
    declared = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), encoding)
    chosen = declared or detect_encoding(raw)
    if chosen == "utf-8" and raw.isascii():
        return raw, ()
    try:
        text = raw.decode(chosen).lstrip("\ufeff").encode()
    except UnicodeError as error:
        line = raw.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{file_name} is not {chosen} text throughout: see line {line}. "
            'Save it as UTF-8, or set its `encoding`, such as "cp1252" or "cp1254".'
        ) from None
    return text, () if declared else describe_encoding(chosen, text[:100_000].decode(errors="ignore"))


def describe_encoding(guessed: str, text: str) -> tuple[str, ...]:
    """A sentence with a word to judge the guess by. None is needed for UTF-8, which cannot be mistaken."""
    if guessed == "utf-8":
        return ()
    example = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text)
    shown = f", which gives {example[0]!r}" if example else ""
    return (f"The text is not UTF-8 and was read as {guessed}{shown}; `encoding` sets another.",)


def detect_encoding(raw: bytes) -> str:
    even, odd = raw[0:2000:2].count(0), raw[1:2000:2].count(0)
    if max(even, odd) > len(raw[:2000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    if raw.isascii():
        return "utf-8"
    try:
        raw.decode()
    except UnicodeDecodeError as error:
        # Sound UTF-8 letters beside the fault mean a damaged or mixed file, which no code page reads.
        start = max(error.start - _SAMPLE_BYTES, 0)
        around = raw[start : error.start + _SAMPLE_BYTES].decode(errors="replace")
        faults = around.count("\ufffd")
        sound_letters = len(around) - len(around.encode("ascii", "ignore")) - faults
        if sound_letters <= 2 * faults:
            return _code_page(raw[max(error.start - 100, 0) :][:_SAMPLE_BYTES], raw)
    return "utf-8"


def _code_page(sample: bytes, raw: bytes) -> str:
    """The code page in which the most words are spelled in one language's alphabet.

    General detectors go by letter frequencies, which a table of ids and numbers does not have. So one is
    asked only about scripts that are not listed here.
    """
    found = dict.fromkeys(re.findall(rb"[A-Za-z\x80-\xff]+", sample))
    words = [word for word in found if not word.isascii()][:_SAMPLE_WORDS]
    high_bytes = bytes(set(raw.translate(None, bytes(range(128)))))
    alphabets = [(page, f"a-z{letters}") for page, languages in _LATIN_PAGES.items() for letters in languages]
    fits = [
        (_fit(words, page, letters), page)
        for page, letters in [*alphabets, *_OTHER_PAGES.items()]
        if "\ufffd" not in high_bytes.decode(page, "replace")
    ]
    fit, page = max(fits, key=lambda pair: pair[0])
    is_latin = 2 * sum(bool(re.search(b"[A-Za-z]{2}", word)) for word in words) > len(words)
    if not is_latin and _is_chinese(sample, fit):
        return "gb18030"
    if fit >= _GOOD_FIT or is_latin:
        return page
    # The second byte of a Japanese or Chinese letter may be an ASCII sign, at which `words` are cut.
    runs = [run for run in dict.fromkeys(re.findall(rb"[@-\xff]+", sample)) if not run.isascii()]
    best = from_bytes(b" ".join(runs[:_SAMPLE_WORDS]), cp_exclusion=_WIDE_ENCODINGS).best()
    return best.encoding if best else page


def _is_chinese(sample: bytes, other_fit: float) -> bool:
    """Whether nearly all is among GBK's commonest characters. A detector needs more text to see that."""
    pairs = re.findall(rb"[\x81-\xfe][\x40-\xfe]|[\x80-\xff]", sample[: _SAMPLE_WORDS * 20])
    letters = [pair for pair in pairs if not 0xA1 <= pair[0] <= 0xA3]  # less punctuation
    common = [pair for pair in letters if 0xB0 <= pair[0] <= 0xD7 and pair[1:] >= b"\xa1"]
    is_cyrillic = other_fit == 1 and all(min(pair) >= 0xC0 for pair in letters)
    is_korean = len(set(letters)) >= 6 and all(pair[0] <= 0xC8 for pair in letters)
    is_whole = all(len(pair) == 2 for pair in pairs)
    return is_whole and len(common) >= max(0.75 * len(letters), 2) and not (is_cyrillic or is_korean)


def _fit(words: list[bytes], page: str, letters: str) -> float:
    """The share of the words that have only these letters, and no capital after a small one."""
    spelling = re.compile(f"[{letters}]*[ºª]?", re.IGNORECASE)

    def is_sound(word: str) -> bool:
        is_cased = word.replace("ß", "").isupper() or word[1:] == word[1:].lower()
        return is_cased and spelling.fullmatch(word) is not None

    texts = [word.decode(page) for word in words]
    texts = [text for text in texts if page not in ("cp1252", "cp1254") or not _MISPLACED.search(text)]
    return sum(all(map(is_sound, re.split(f"[{_SIGNS}]", text))) for text in texts) / len(words)
