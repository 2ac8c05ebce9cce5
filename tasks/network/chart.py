"""The road legs among some spots, filled in by asking OSRM for those not yet known."""

from collections.abc import Callable, Iterator

import numpy as np

from solver.legs import Floats, Ints
from tasks.common.errors import InputError
from tasks.network.engine import Block, Engine, Refusal


class Chart:
    """Rows are origins. NaN marks what has not been asked for, and `inf` what does not exist."""

    def __init__(self, spots: Floats, depot: int) -> None:
        self.spots = spots
        """(spots, 2): distinct longitudes and latitudes."""
        self.depot = depot
        self.metres = np.full((len(spots), len(spots)), np.nan)
        self.seconds = self.metres.copy()
        self.snap_m = np.full(len(spots), np.nan)
        """How far each spot is from a road."""

    def complete(self, engine: Engine, on_progress: Callable[[float], None]) -> None:
        """Ask for every unknown leg."""
        self._cut_off_roadless()
        while (unknown := np.isnan(self.metres)).any():
            # Rows that are mostly unknown go first. What is then left of a new dealer is one column.
            counts = unknown.sum(axis=1)
            tails = np.flatnonzero(counts > counts.max() // 2)
            blocks = self._fill(engine, tails, np.flatnonzero(unknown[tails].any(axis=0)))
            left = int(counts.sum())
            for learnt in blocks:
                left -= learnt
                on_progress(1 - left / unknown.size)
        on_progress(1)

    def _fill(self, engine: Engine, tails: Ints, heads: Ints) -> Iterator[int]:
        """Ask block by block, until a refusal changes what should be asked. Yields each one's new legs."""
        side = engine.block_side
        blocks = (
            (tails[row : row + side], heads[column : column + side])
            for row in range(0, len(tails), side)
            for column in range(0, len(heads), side)
        )
        for rows, columns in blocks:
            cells = np.ix_(rows, columns)
            unknown = int(np.isnan(self.metres[cells]).sum())
            if not unknown:
                continue
            try:
                block = self._ask(engine, rows, columns)
            except Refusal as refusal:
                self._recover(engine, refusal, rows, columns)
                return
            self.metres[cells], self.seconds[cells] = block.metres, block.seconds
            self.snap_m[rows] = block.snap_m
            yield unknown

    def _ask(self, engine: Engine, tails: Ints, heads: Ints) -> Block:
        # OSRM snaps to a cut-off piece of road only if all of a request's points lie on it. With the depot in
        # every request, a spot snaps to the same place whichever block it is in.
        others = np.union1d(tails, heads)
        sources, destinations = (1 + np.searchsorted(others, ends) for ends in (tails, heads))
        return engine.table(self.spots[[self.depot, *others]], sources.tolist(), destinations.tolist())

    def _recover(self, engine: Engine, refusal: Refusal, tails: Ints, heads: Ints) -> None:
        side = max(len(tails), len(heads))
        if refusal.code == "TooBig" and side > 1:
            engine.block_side = min(engine.block_side, side // 2)
        elif refusal.code == "TooBig":
            raise InputError(
                "The OSRM server refuses even a single leg as too big. Raise its --max-table-size."
            )
        elif refusal.code == "NoSegment":
            self._set_aside(engine, refusal, tails, heads)
        else:
            raise refusal

    def _set_aside(self, engine: Engine, refusal: Refusal, tails: Ints, heads: Ints) -> None:
        """One spot with no road near it fails a whole request, and the answer need not say which."""
        roadless = self._find_roadless(engine, np.array([self.depot]))
        roadless = roadless or self._find_roadless(engine, tails) or self._find_roadless(engine, heads)
        if not roadless:
            raise refusal
        self.snap_m[roadless] = np.inf
        self._cut_off_roadless()

    def _cut_off_roadless(self) -> None:
        """Without the depot no request can be made, and no other leg is of use."""
        is_cut_off = np.isinf(self.snap_m) | np.isinf(self.snap_m[self.depot])
        for matrix in (self.metres, self.seconds):
            matrix[is_cut_off] = matrix[:, is_cut_off] = np.inf

    def _find_roadless(self, engine: Engine, spots: Ints) -> list[int]:
        """By halving, so that a few among many take few requests."""
        try:
            self._ask(engine, spots[:1], spots)
        except Refusal as refusal:
            if refusal.code != "NoSegment":
                raise
            if len(spots) == 1:
                return spots.tolist()
            return [spot for half in np.array_split(spots, 2) for spot in self._find_roadless(engine, half)]
        return []
