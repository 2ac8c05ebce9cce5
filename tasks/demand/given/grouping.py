"""Which rows are one route, and from which depot. An id may come again with another day, depot or truck."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import fsum

from tasks.demand.given.routes import GivenRoute, GivenStop, commonest, grouped, unused
from tasks.demand.given.week import Week
from tasks.ingest.inputs import GivenRow

Rows = list[GivenRow]


def gather(rows: Rows, week: Week, *, has_order_dates: bool) -> list[GivenRoute]:
    """With `has_order_dates`, the rows' dates may say when goods were ordered, and not when a route left."""
    is_by_depot = _is_numbered_by_depot(rows)
    named = grouped(rows, lambda row: (row.route_id, is_by_depot and row.depot_id)).values()
    is_pooled = has_order_dates and _are_mostly_one_load(list(named), week)
    days = [day for some in named for day in _by_day(some, is_pooled)]
    trips = [trip for day in days for own in _by_truck(day) for trip in _apart(own, "trip")]
    ids = _unique_ids(trips)
    return [route for pair in zip(ids, trips, strict=True) if (route := _route(*pair, week))]


def _is_numbered_by_depot(rows: Rows) -> bool:
    """Whether some depot has several routes, and each one's id is used by another depot too."""
    ids = [{row.route_id for row in some} for some in grouped(rows, lambda row: row.depot_id).values()]
    uses = Counter(route_id for some in ids for route_id in some)
    is_shared = (len(some) > 1 and all(uses[route_id] > 1 for route_id in some) for some in ids)
    return all(row.depot_id for row in rows) and any(is_shared)


def _are_mostly_one_load(named: list[Rows], week: Week) -> bool:
    """Of the ids that have several dates."""
    largest = max((row.capacity for rows in week.vehicles.values() for row in rows), default=0)
    loads = [
        fsum(order.load for order in {order for row in rows for order in week.orders_of(row)})
        for rows in named
        if len({row.date for row in rows}) > 1
    ]
    return 2 * sum(load <= largest for load in loads) > len(loads)


def _by_day(rows: Rows, is_pooled: bool) -> list[Rows]:
    days = grouped((row for row in rows if row.date), lambda row: row.date)
    if len(days) < 2 or _is_one_journey([days[day] for day in sorted(days, key=str)]):
        return [rows]
    if is_pooled and all(row.sequence is None for row in rows) and len({row.truck_id for row in rows}) == 1:
        return [[row._replace(date=None) for row in rows]]
    return _apart(rows, "date")


def _by_truck(rows: Rows) -> list[Rows]:
    """Each truck may number its own trips."""
    trucks = _apart(rows, "truck_id")
    return [rows] if _is_one_journey(trucks) else trucks


def _apart(rows: Rows, column: str) -> list[Rows]:
    """By the column's values, each of which may stand only beside a route's first row."""
    values = [getattr(row, column) for row in rows]
    last, parts = next((value for value in values if value is not None), None), defaultdict(list)
    for row, value in zip(rows, values, strict=True):
        last = last if value is None else value
        parts[last].append(row)
    return list(parts.values())


def _is_one_journey(parts: list[Rows]) -> bool:
    """Whether the stops' numbers run on through the parts, where those of several routes start again."""
    numbers = [{row.sequence for row in rows} for rows in parts]
    stops = {(row.sequence, row.dealer_id) for rows in parts for row in rows}
    starts_again = any(some == others and len(some) > 1 for some, others in pairwise(numbers))
    distinct = set().union(*numbers)
    return None not in distinct and len(distinct) == len(stops) > 1 and not starts_again


def _unique_ids(trips: list[Rows]) -> Iterator[str]:
    namesakes = grouped(trips, lambda rows: rows[0].route_id)
    taken = {route_id for route_id, some in namesakes.items() if len(some) == 1}
    for rows in trips:
        if len(others := namesakes[rows[0].route_id]) == 1:
            yield rows[0].route_id
            continue
        marks = []
        for column in ("depot_id", "date", "truck_id", "trip"):
            mark = _mark(rows, column)
            alike = [other for other in others if _mark(other, column) == mark]
            marks += [mark] if mark and len(alike) < len(others) else []
            others = alike
        yield unused(" ".join([rows[0].route_id, *marks]), taken)


def _mark(rows: Rows, column: str) -> str:
    value = commonest(getattr(row, column) for row in rows)
    return f"{value:g}" if isinstance(value, float) else str(value or "")


def _route(route_id: str, rows: Rows, week: Week) -> GivenRoute | None:
    depot_id = _depot_of(rows, week)
    if not depot_id or not week.vehicles.get(depot_id):
        message = "This route has no depot with a location and vehicles, so it is left out."
        week.problems.add(rows[0], "route_id", message)
        return None
    stated = next((row for row in rows if row.depot_id not in (None, depot_id)), None)
    if stated and _depots_of(stated, week) in ([], [depot_id]):
        week.problems.add(stated, "depot_id", f"The route is taken to leave from {depot_id}.")
    stops = _stops([row for row in rows if _is_from(depot_id, row, week)])
    route = GivenRoute(route_id, depot_id, stops, trip=commonest(row.trip for row in rows))
    route.date = next((row.date for row in route.rows if row.date), None)
    return route


def _depots_of(row: GivenRow, week: Week) -> list[str]:
    return sorted({order.depot_id or "" for order in week.orders_of(row)})


def _depot_of(rows: Rows, week: Week) -> str | None:
    """That of most of its orders. Among equals, the one that the file names."""
    stated = commonest(row.depot_id for row in rows if row.depot_id in week.vehicles)
    votes = Counter(depot_id for row in rows for depot_id in _depots_of(row, week))
    if stated in votes and all(row.depot_id == stated for row in rows):
        return stated
    most = max(votes, key=lambda depot_id: (votes[depot_id], depot_id == stated), default=stated)
    return most or commonest(week.usual_depot(row.dealer_id or "") for row in rows)


def _is_from(depot_id: str, row: GivenRow, week: Week) -> bool:
    depots = _depots_of(row, week)
    if depot_id in depots or not depots:
        return True
    message = (
        f"These goods are at the depot {depots[0]}, but the route {row.route_id} leaves from {depot_id}. "
        "A route has one depot, so the row is left out."
    )
    week.problems.add(row, "order_id" if row.order_id else "dealer_id", message)
    return False


def _stops(rows: Rows) -> list[GivenStop]:
    """In their order, with those last whose place is open. A row with no number joins its dealer's stop."""
    stops: dict[tuple[float | None, str | None], GivenStop] = {}
    first: dict[str | None, GivenStop] = {}
    for row in sorted(rows, key=lambda row: (row.sequence is None, row.sequence or 0)):
        key, is_placed = (row.sequence, row.dealer_id), row.sequence is not None
        stop = stops.get(key) if is_placed else first.get(row.dealer_id)
        if stop is None:
            stop = stops[key] = GivenStop(row.dealer_id or "", is_placed)
        first.setdefault(row.dealer_id, stop)
        stop.rows.append(row)
    return list(stops.values())
