"""Stretches of time in minutes, each with both of its ends."""

from collections.abc import Iterable
from math import inf

DAY = 1440.0

Span = tuple[float, float]
Spans = tuple[Span, ...]
"""In order, and apart."""

ALWAYS: Spans = ((0.0, inf),)


def merged(spans: Iterable[Span]) -> Spans:
    result: list[Span] = []
    for start, end in sorted(spans):
        if result and start <= result[-1][1]:
            result[-1] = result[-1][0], max(end, result[-1][1])
        else:
            result.append((start, end))
    return tuple(result)


def common(some: Spans, others: Spans) -> Spans:
    overlaps = ((max(a, c), min(b, d)) for a, b in some for c, d in others)
    return tuple((start, end) for start, end in overlaps if start <= end)
