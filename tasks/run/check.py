"""Read a project as a plan would, and note how it was read and what is wrong."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

from tasks.common.errors import InputError
from tasks.common.weeks import resolve_week
from tasks.demand.book import DepotDemand, Obstacle, OrderBook
from tasks.demand.given.book import GivenBook
from tasks.ingest import read_inputs
from tasks.ingest.inputs import Inputs, Reading
from tasks.network import Source, find_unreachable, open_source
from tasks.routing.rules_in_use import check_rules
from tasks.run.draft import sites_of
from tasks.run.preflight import check_project
from tasks.settings import Settings
from tasks.warehouse.rows import InputProblem
from tasks.warehouse.store import Warehouse
from tasks.warehouse.tables import frame_rows


@dataclass(frozen=True)
class Findings:
    readings: tuple[Reading, ...]
    notes: tuple[str, ...]
    order_count: int
    weeks: list[str]
    """Empty if the orders have no dates."""
    problems: list[InputProblem]
    unplaced: Counter[Obstacle]
    """How many orders cannot be planned in any week, by reason and detail."""


def check_inputs(settings: Settings) -> Findings:
    check_project(settings)
    with suppress(InputError):  # There may be no warehouse yet.
        Warehouse.open(settings.warehouse)
    inputs, source = read_inputs(settings), open_source(settings)
    check_rules(settings, inputs)
    book = OrderBook(inputs, settings.plan)
    census = book.census()  # in which an order's quantity is a count of orders
    unplaced = Counter[Obstacle]()
    for row in census.unplaced:
        unplaced[Obstacle(row.reason, row.detail)] += int(row.quantity)
    if settings.network.source == "matrix":  # A road server is not asked, as that can take long.
        for depot in census.by_depot:
            unplaced += _not_in_the_matrix(depot, source)
    return Findings(
        readings=inputs.readings + source.readings,
        notes=source.notes,
        order_count=len(inputs.orders),
        weeks=book.weeks,
        problems=list(
            dict.fromkeys(frame_rows(InputProblem, inputs.problems) + _route_problems(inputs, settings))
        ),
        unplaced=unplaced,
    )


def _route_problems(inputs: Inputs, settings: Settings) -> list[InputProblem]:
    """Those of given routes that depend on their week's orders."""
    if not settings.routes:
        return []
    book = GivenBook(inputs, settings)
    weeks = book.routed_weeks or book.weeks[-1:] or [resolve_week("this", settings.timezone)]
    return [problem for week in weeks for problem in book.demand(week).problems]


def _not_in_the_matrix(depot: DepotDemand, source: Source) -> Counter[Obstacle]:
    sites, found = sites_of(depot), Counter[Obstacle]()
    unreachable = find_unreachable(sites, source.survey(sites))
    by_dealer = {sites.ids[node]: fault for node, fault in unreachable.items()}
    for order in depot.orders:
        if fault := by_dealer.get(order.dealer_id or ""):
            found[Obstacle("unreachable", fault)] += int(order.quantity)
    return found
