"""The best plan with no timetable, by trying every way to load the orders' units onto trucks.

Only plans that the manual plainly allows are tried, so a legal plan may be better, but none may be worse.
"""

from functools import cache
from itertools import pairwise, permutations, product
from math import inf

from tests.judge.verdict import Score, load_left, route_cost


def best_loads(project):
    ways = (_poolings(project, dealer) for dealer in project.dealers)
    return min(_Loading(project, [p for way in each for p in way]).best() for each in product(*ways))


def _poolings(project, dealer):
    """Each way to gather a dealer's orders into stops."""
    orders = [order for order in project.orders if order["dealer_id"] == dealer]
    kinds = {}
    for order in orders:
        permitted = (project.may_carry(vehicle, order) for vehicle in project.vehicles)
        kinds.setdefault((order["quantity"] > 0, *permitted), []).append(order)
    if len(kinds) < 2 or _is_oversize(project, orders):
        return [list(kinds.values())]
    ways = [[order for order in orders if (order["quantity"] > 0) == is_out] for is_out in (True, False)]
    may_part = all(ways) and ("carrier" in project.settings or project.setting("plan", "returns") == "last")
    return [[orders], ways] if may_part else [[orders]]


def _is_oversize(project, orders):
    """No truck that can go there alone takes them all. If none can, their loads alone decide."""
    goods = [(order, abs(order["quantity"])) for order in orders]
    permitted = [v for v in project.vehicles if all(project.may_carry(v, order) for order in orders)]
    able = [vehicle for vehicle in permitted if _drive(project, vehicle, [goods]) < inf] or permitted
    return not any(project.is_well_loaded(vehicle, [goods]) for vehicle in able)


def _drive(project, vehicle, stops):
    """The cost of these stops in this order, leaving as late as saves waiting."""
    dealers = [goods[0][0]["dealer_id"] for goods in stops]
    legs = [project.leg(*pair) for pair in pairwise(["D", *dealers, "D"])]
    if (km := sum(km for km, _ in legs)) == inf:
        return inf
    now = start = max(project.depot.get("opens", 0), vehicle.get("opens", 0))
    waited, spare = 0, inf
    for dealer, goods, (_, minutes) in zip(dealers, stops, legs, strict=False):
        hours = project.dealers[dealer]
        wait = max(hours.get("opens", 0) - now - minutes, 0)
        now, waited = now + minutes + wait, waited + wait
        if now > hours.get("closes", inf):
            return inf
        spare = min(spare, waited + hours.get("closes", inf) - now)
        now += project.service(dealer, goods)
    duration = now + legs[-1][1] - start - min(waited, spare)
    is_late = now + legs[-1][1] > min(project.depot.get("closes", inf), vehicle.get("closes", inf))
    return (
        inf
        if is_late or duration > vehicle.get("max_duration_min", inf)
        else route_cost(vehicle, km, duration)
    )


class _Loading:
    """A state has, for each pool, the units left of each of its orders."""

    def __init__(self, project, pools):
        self.project, self.pools = project, pools
        self.whole = tuple(tuple(abs(order["quantity"]) for order in pool) for pool in pools)
        self.is_free = project.setting("plan", "split") == "any"
        self.is_oversize = [_is_oversize(project, pool) for pool in pools]
        self.best_from, self.route, self.leave = cache(self.best_from), cache(self.route), cache(self.leave)

    def best(self):
        *left, cost, stops = self.best_from(
            self.whole, tuple(v.get("count", inf) for v in self.project.vehicles)
        )
        return Score(tuple(round(load, 6) for load in left), round(cost, 4), stops)

    def best_from(self, state, idle):
        """The first pool that has anything left either stays behind, or is on the next route."""
        first = next((pool for pool, units in enumerate(state) if any(units)), None)
        if first is None:
            return self.leave(0, ())
        done = tuple(() if pool == first else units for pool, units in enumerate(state))
        options = [_plus(self.leave(first, state[first]), self.best_from(done, idle))]
        for taken in product(*(self.parts(pool, units) for pool, units in enumerate(state))):
            for kind in (kind for kind, count in enumerate(idle) if count and any(taken[first])):
                if (cost := self.route(kind, taken)) < inf:
                    fewer = tuple(count - (other == kind) for other, count in enumerate(idle))
                    options += (
                        _plus(now, self.best_from(rest, fewer))
                        for now, rest in self.after(state, taken, kind, cost)
                    )
        return min(options)

    def after(self, state, taken, kind, cost):
        """Unless any stop may be cut, only a full direct load lets its dealer have another stop."""
        served = [pool for pool, units in enumerate(taken) if any(units)]
        rest = [tuple(a - b for a, b in zip(*pair, strict=True)) for pair in zip(state, taken, strict=True)]
        score = (*self.leave(0, ())[:-2], cost, len(served))
        if self.is_free or (
            len(served) == 1 and self.is_full(kind, served[0], taken[served[0]], rest[served[0]])
        ):
            yield score, tuple(rest)
        elif "carrier" not in self.project.settings or not any(any(rest[pool]) for pool in served):
            for pool in served:
                score, rest[pool] = _plus(score, self.leave(pool, rest[pool])), ()
            yield score, tuple(rest)

    def is_full(self, kind, pool, units, rest):
        more = ([n + (i == extra) for i, n in enumerate(units)] for extra, left in enumerate(rest) if left)
        fits = (self.project.is_well_loaded(self.project.vehicles[kind], [self.goods(pool, n)]) for n in more)
        return self.is_oversize[pool] and not any(fits)

    def parts(self, pool, units):
        if not (self.is_free or self.is_oversize[pool]):
            return set(product(*((0, count) for count in units)))
        least = self.project.setting("plan", "min_split_load", 0)
        every = product(*(range(count + 1) for count in units))
        return [
            p
            for p in every
            if p == self.whole[pool] or not 0 < self.project.amount(self.goods(pool, p)) < least
        ]

    def route(self, kind, taken):
        vehicle = self.project.vehicles[kind]
        stops = [self.goods(pool, units) for pool, units in enumerate(taken) if any(units)]
        orders = (order for order in permutations(stops) if self.project.is_well_loaded(vehicle, order))
        return min((_drive(self.project, vehicle, order) for order in orders), default=inf)

    def leave(self, pool, units):
        """To the carrier if it can take them, and else unplanned."""
        goods = self.goods(pool, units)
        if goods and (price := self.project.price(goods[0][0]["dealer_id"], goods)) < inf:
            return (*load_left(self.project, []), price, 1)
        return (*load_left(self.project, goods), 0, 0)

    def goods(self, pool, units):
        return [(order, count) for order, count in zip(self.pools[pool], units, strict=False) if count]


def _plus(one, other):
    return tuple(round(a + b, 6) for a, b in zip(one, other, strict=True))
