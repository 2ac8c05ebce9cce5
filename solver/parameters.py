"""Each published method's own parameters, by default its paper's. Importing this compiles nothing.

A name that ends in `_per_stop` is multiplied by the number of stops.
"""

from dataclasses import dataclass, fields
from typing import Any, ClassVar

LARGEST = 10**6
"""No parameter needs more, and products of smaller ones fit a kernel's integers."""


class _Checked:
    """Numbers must be above zero, and a field `min_x` may not pass `max_x`."""

    may_be_zero: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self: Any) -> None:
        for field in fields(self):
            name, value = field.name, getattr(self, field.name)
            if value is None or field.type is bool:
                continue
            is_zero_allowed = name in self.may_be_zero
            if not (0 < value <= LARGEST or (value == 0 and is_zero_allowed)):
                lowest = "at least 0" if is_zero_allowed else "above 0"
                raise ValueError(f"{name} must be {lowest} and at most {LARGEST:,}, not {value}")
            upper = name.replace("min_", "max_")
            if value > getattr(self, upper):
                raise ValueError(f"{name} ({value}) may not be above {upper} ({getattr(self, upper)})")


@dataclass(frozen=True)
class Detaba(_Checked):
    """Barbarosoglu and Ozgur (1999)."""

    exchanged_stops: int = 2
    """The most stops that a move takes from each of its two routes (M and P)."""
    first_neighbours: int = 5
    """Moves that TANE and TANEC each draw in an iteration of the first improvement."""
    neighbours_per_stop_and_vehicle: float = 0.5
    """The same for the later phases, times the stops and the fewest vehicles that carry their load."""
    patience_per_stop: float = 50
    """Iterations without a better plan that end the main phase."""
    short_patience_per_stop: float = 1
    """The same for each run of the first improvement and of the intensification."""
    return_period_per_stop: float = 5
    """The main phase goes back to its best plan after a period this long that brought no better one."""
    min_tenure: int = 10
    """The fewest iterations for which the main phase forbids undoing a move."""
    max_tenure: int = 20
    """The most."""
    min_short_tenure: int = 5
    """The fewest in the other two phases."""
    max_short_tenure: int = 10
    """The most in the other two phases."""
    intensification: bool = True
    """Whether to search again from the best valleys that the main phase passed through."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.exchanged_stops > 5:
            raise ValueError(f"exchanged_stops must be at most 5, not {self.exchanged_stops}")


@dataclass(frozen=True)
class _Penalised(_Checked):
    """What both Kwon et al. and Toth and Vigo take from Gendreau, Hertz and Laporte (1994)."""

    may_be_zero = ("frequency_weight",)

    min_tenure: int = 5
    """The fewest iterations for which undoing a move is forbidden."""
    max_tenure: int = 10
    """The most."""
    start_penalty: float = 100
    """The first price of excess load and of excess duration."""
    min_penalty: float = 1
    """The prices are not halved below this."""
    max_penalty: float = 6400
    """The prices are not doubled above this."""
    penalty_period: int = 10
    """Iterations between changes of the prices."""
    frequency_weight: float = 0.5
    """The toll on often moved stops, in mean arcs of the first plan. Neither paper has it: theirs is 0."""


@dataclass(frozen=True)
class Voronoi(_Penalised):
    """Kwon, Kim, Seo, Lee and Kim (2007)."""

    patience_per_stop: float = 50
    """Iterations without a better plan that end the improvement phase."""
    restricted: bool = True
    """Whether the improvement phase keeps to Voronoi neighbours. Off, it shows what they save."""
    intensification: bool = True
    """Whether a second phase follows, with every interchange allowed."""
    intensification_patience_per_stop: float = 10
    """Iterations without a better plan that end it."""


@dataclass(frozen=True)
class Granular(_Penalised):
    """Toth and Vigo (2003)."""

    sparsification: float = 1.25
    """An arc is short if it costs at most this many mean arcs of the savings plan (beta)."""
    wide_sparsification: float = 1.75
    """The same while the search diversifies."""
    rebuild_period_per_stop: float = 2
    """Iterations between rebuilds of the sparse graph."""
    diversify_after_per_stop: float = 15
    """Iterations without a better plan after which the search diversifies."""
    diversify_for_per_stop: float = 1
    """Iterations for which it does."""
    patience_per_stop: float = 100
    """Iterations without a better plan that end the search. The paper gives no figure."""


@dataclass(frozen=True)
class _Decomposed(_Checked):
    """The tabu search that Taillard (1993) runs on each subproblem. Stops are the subproblem's."""

    may_be_zero = ("min_frequency_weight", "max_frequency_weight", "exact_margin", "depot_pull")

    rounds: int = 25
    """How often the subproblems are solved. The paper gives no figure."""
    round_growth_per_stop: float = 2
    """Each round runs this many iterations more than the last."""
    min_tenure_per_stop: float = 0.4
    """The fewest iterations for which undoing a move is forbidden."""
    max_tenure_per_stop: float = 0.6
    """The most."""
    min_frequency_weight: float = 0.1
    """The least weight of the penalty on moves that are often made."""
    max_frequency_weight: float = 0.5
    """The greatest."""
    exact_period: int = 200
    """Iterations between exact solutions of the tours."""
    exact_margin: float = 0.001
    """The tours are also solved exactly when a plan is within this share of the best."""


@dataclass(frozen=True)
class Taillard(_Decomposed):
    """Taillard (1993), with the partition into polar regions."""

    sectors: int | None = None
    """Slices around the depot. By default, with `rings`, enough for regions of about 50 stops."""
    rings: int | None = None
    """Concentric regions of each sector."""


@dataclass(frozen=True)
class TaillardTree(_Decomposed):
    """Taillard (1993), with the partition of an arborescence."""

    subproblem_vehicles: int = 10
    """A subproblem holds at most this many truckloads (c). The paper gives no figure."""
    depot_pull: float = 0.7
    """How much the arborescence prefers arcs that point at the depot (mu)."""
    vehicle_margin: float = 1.2
    """A subproblem starts with this many vehicles for each truckload."""


@dataclass(frozen=True)
class Tavares(_Checked):
    """Tavares, Lopes and Erig Lima. The defaults are their third configuration."""

    relocation: bool = True
    """Whether stops move to their cheapest place. Alone, it is the first configuration."""
    two_opt_between: bool = True
    """Whether two routes are cut and joined crosswise. With relocation, it is the second."""
    two_opt_within: bool = True
    """Whether stretches of a route are reversed."""
    starts: int = 20
    """Nearest-neighbour plans to build and refine."""
    patience: int = 3
    """Cycles of the heuristics without a gain that end a refinement."""
