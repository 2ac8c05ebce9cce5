"""Match ids that were typed or saved a little differently in two files."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from tasks.common.wording import counted, quoted


def loose_key(text: str) -> str:
    """What is left of an id without case, spaces, apostrophes, leading zeros or a spreadsheet's `.0`."""
    key = unicodedata.normalize("NFKC", text).replace("İ", "i").casefold().replace("ı", "i")
    key = re.sub(r"[\s\u200b\ufeff'’‘`ʼ]+", "", key)
    return re.sub(r"^0+(?=[^.,])", "", re.sub(r"^(\d+)[.,]0+$", r"\1", key))


def match_ids(references: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """The known id that each reference means: itself, or else the only one with its loose key.

    References that match none, or several, are left out.
    """
    exact, wanted = set(known), dict.fromkeys(references)
    by_key = defaultdict(list)
    if not exact.issuperset(wanted):
        for name in exact:
            by_key[loose_key(name)].append(name)
    matches = {}
    for reference in wanted:
        candidates = [reference] if reference in exact else by_key.get(loose_key(reference), [])
        if len(candidates) == 1:
            matches[reference] = candidates[0]
    return matches


def describe_loose(matches: dict[str, str], noun: str) -> str | None:
    """A sentence on the matches that are not exact, if there are any."""
    loose = sorted((reference, name) for reference, name in matches.items() if reference != name)
    if not loose:
        return None
    examples = ", ".join(f"{quoted(reference)} as {quoted(name)}" for reference, name in loose[:3])
    return f"Matched {counted(len(loose), noun)} apart from case, spaces or zeros, such as {examples}."
