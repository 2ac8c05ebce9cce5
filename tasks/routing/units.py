"""Loads and volumes as the solver's whole numbers."""

from collections.abc import Iterable, Sequence
from math import ceil, floor, gcd, inf, log10


class Scale:
    """The coarsest unit that keeps twelve digits of the largest amount or limit.

    Decimals are exact. Endless ones round down, so that three thirds still fill one truck.
    """

    def __init__(self, amounts: Sequence[tuple[float, int]], limits: Iterable[float]) -> None:
        """Each amount comes with the number of equal pieces that it may be cut into."""
        finite = [limit for limit in limits if limit < inf]
        largest = max(finite + [amount for amount, _ in amounts]) if finite else 0
        self._factor = 10.0 ** floor(12 - log10(largest)) if largest else 0.0
        self._divisor = 1
        pieces = (divmod(self.whole(amount), count) for amount, count in amounts)
        self._divisor = gcd(*(1 if rest else piece for piece, rest in pieces)) or 1

    @property
    def unit(self) -> float:
        return self._divisor / self._factor if self._factor else 0.0

    def whole(self, amount: float) -> int:
        return floor(amount * self._factor + 0.01) // self._divisor

    def at_most(self, limit: float) -> int | None:
        return floor(limit * self._factor + 0.5) // self._divisor if limit < inf and self._factor else None

    def at_least(self, limit: float) -> int:
        return ceil(floor(limit * self._factor + 0.5) / self._divisor)
