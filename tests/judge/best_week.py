"""The best timetabled week, by trying every set of days, every truck and every order of stops.

As in `best_loads`, only plans that the manual plainly allows are tried.
"""

from functools import cache
from itertools import combinations, pairwise, permutations, product
from math import inf

from tests.judge.driver import Driver, State
from tests.judge.verdict import Score, load_left, route_cost


class Visit:
    def __init__(self, project, goods, day=None, is_full=False):
        self.dealer, self.goods, self.day, self.is_full = goods[0][0]["dealer_id"], goods, day, is_full
        rows = [project.dealers[self.dealer], *(order for order, _ in goods)]
        self.is_choosy = (
            any(row.keys() & {"days", "visits", "opens", "closes", "earliest", "due"} for row in rows)
            or any(row["dealer_id"] == self.dealer for row in project.hours)
            or project.setting("plan", "horizon") == "day"
        )


def best_week(project):
    week, best = _Week(project), None
    ways = product(*(_ways(project, dealer) for dealer in project.dealers))
    for left, price, visits in sorted(map(week.joined, ways), key=lambda way: way[:2]):
        if best is None or (left, price) <= best[:2]:
            cost, trucks = week.share_out(visits, tuple(week.counts))
            if cost < inf:
                score = Score(left, round(cost + price, 4), trucks)
                best = min(score, best or score)
    return best


def _ways(project, dealer):
    """Each is the visits, the goods left out, and the carrier's price. A dealer's orders stay together."""
    goods = [(order, abs(order["quantity"])) for order in project.orders if order["dealer_id"] == dealer]
    if not goods:
        return [([], [], 0)]
    orders = [order for order, _ in goods]
    sets = project.visit_sets(dealer)
    price = project.price(dealer, goods) if not sets and "carrier" in project.settings else inf
    rows = [row.get("days") for row in project.hours if row["dealer_id"] == dealer]
    days = (day for day in range(7) if not rows or any(not each or (day,) in each for each in rows))
    can_ship = price < inf and any(project.suits(dealer, orders, day) for day in days)
    ways = [([], [], price) if can_ship else ([], goods, 0)]
    return ways + [
        (visits, [], 0) for visits in (_patterns(project, goods, sets) if sets else _cuts(project, goods))
    ]


def _patterns(project, goods, sets):
    """Only where the shares are exactly equal."""
    working = [[day for day in days if day in project.weekdays - project.holidays] for days in sets]
    whole = [days for days in working if tuple(days) in sets]
    for days in whole or [days for days in working if days and len(days) == max(map(len, working))]:
        if all(units % len(days) == 0 for _, units in goods):
            yield [Visit(project, [(order, n // len(days)) for order, n in goods], day) for day in days]


def _cuts(project, goods):
    """One visit, or on a fleet of one type, a full load and the rest."""
    (order, units), *others = goods
    yield [Visit(project, goods)]
    if not others and len(project.vehicles) == 1:
        fit = [n for n in range(1, units + 1) if project.is_well_loaded(project.vehicles[0], [[(order, n)]])]
        if fit and fit[-1] < units <= 2 * fit[-1]:
            yield [
                Visit(project, [(order, fit[-1])], is_full=True),
                Visit(project, [(order, units - fit[-1])]),
            ]


class _Week:
    def __init__(self, project):
        self.project, self.drivers = project, [Driver(project, vehicle) for vehicle in project.vehicles]
        self.counts = [1 if "truck_id" in row else row.get("count", inf) for row in project.vehicles]
        self.share_out, self.truck, self.states = cache(self.share_out), cache(self.truck), cache(self.states)

    def joined(self, ways):
        left = load_left(self.project, [pair for _, goods, _ in ways for pair in goods])
        return left, sum(price for _, _, price in ways), tuple(v for visits, _, _ in ways for v in visits)

    def share_out(self, visits, idle):
        """The least cost, and then the fewest trucks."""
        options = [(inf, 0) if visits else (0, 0)]
        for size, kind in product(range(len(visits)), (kind for kind, count in enumerate(idle) if count)):
            for others in combinations(visits[1:], size):
                if (cost := self.truck(kind, (visits[0], *others))) < inf:
                    fewer = tuple(count - (other == kind) for other, count in enumerate(idle))
                    rest, trucks = self.share_out(tuple(v for v in visits[1:] if v not in others), fewer)
                    options.append((round(cost + rest, 6), trucks + 1))
        return min(options)

    def truck(self, kind, visits):
        """The least that one truck's week with these visits costs."""
        vehicle, best = self.project.vehicles[kind], inf
        weeks = ((*self.totals(vehicle, routes), routes) for routes in _itineraries(visits))
        for by_distance, work, routes in sorted(weeks, key=lambda week: week[:2]):
            if by_distance + vehicle.get("cost_per_hour", 0) * work / 60 < best:
                spare = self.project.limit("max_weekly_work_min") - work
                by_time = (
                    cost for state, cost in self.states(kind, routes).items() if state.reloaded <= spare
                )
                best = min(best, by_distance + min(by_time, default=inf))
        return best + vehicle.get("cost_per_week", 0)

    def totals(self, vehicle, routes):
        """What the routes cost before they are timed, and their minutes of driving and service."""
        project, cost, driving = self.project, 0, 0
        for visits in routes:
            legs = [project.leg(*pair) for pair in pairwise(["D", *(visit.dealer for visit in visits), "D"])]
            km, minutes = map(sum, zip(*legs, strict=True))
            is_shared = len(visits) > 1 and any(visit.is_full for visit in visits)
            if km == inf or is_shared or not project.is_well_loaded(vehicle, [v.goods for v in visits]):
                return inf, 0
            cost, driving = cost + route_cost(vehicle, km, 0), driving + minutes
        service = sum(project.service(visit.dealer, visit.goods) for visits in routes for visit in visits)
        return (inf, 0) if driving > project.limit("max_weekly_driving_min") else (cost, driving + service)

    def states(self, kind, routes):
        return (
            self.drivers[kind].drive_route(self.states(kind, routes[:-1]), routes[-1])
            if routes
            else {State(): 0}
        )


def _itineraries(visits):
    for order, breaks in product(permutations(visits), product((False, True), repeat=len(visits) - 1)):
        ends = [0, *(place for place, is_end in enumerate(breaks, 1) if is_end), len(visits)]
        yield tuple(order[start:end] for start, end in pairwise(ends))
