"""A header as a key and as words, and what those may say."""

import re

from tasks.common.spelling import plain

UNIT_NOTE = re.compile(r"\s*[(\[].*[)\]]\s*$")
# Patterns for `words_of` a header.
PRICE = (
    r"\b(price|value|cost|prix|montant|precio|importe|fiyati?|tutari?|prezzo|preco|eur|usd)\b|preis"
    r"|betrag|wert\b"
)
NO_GOODS = (
    rf"{PRICE}|\b(lat|lon|lng|latitude|longitude|zip|post ?code|plz|phone|tel|index|id|no|nr|average"
    r"|avg|revenue)\b"
)


def header_key(header: str) -> str:
    """What is left of a header without case, accents, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", plain(header)) or header.strip()


def words_of(header: str) -> str:
    """A header's words without case and accents, with a space between them."""
    return " ".join(re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header))))
