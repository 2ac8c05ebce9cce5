"""Small pieces of messages."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_QUOTE = 60


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: object) -> str:
    text = str(text)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")


def listed(texts: Iterable[object], most: int = 20) -> str:
    """The first few, quoted, and how many more there are."""
    texts = list(texts)
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quoted, texts[:most])) + more or "nothing"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A question to append to a message, if one of the known words is near."""
    nearest = get_close_matches(word, list(known), n=1)
    return f" Did you mean {quoted(nearest[0])}?" if nearest else ""
