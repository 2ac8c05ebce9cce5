"""The orders that no number of trucks could serve, and why."""

from math import inf

from tasks.common.weekdays import WEEKDAYS
from tasks.common.wording import counted
from tasks.demand.book import Obstacle
from tasks.routing.fleet import Fleet, Way
from tasks.routing.hours import Daily, Limits
from tasks.routing.portions import most_of, useful_rooms
from tasks.routing.trucks import Truck
from tasks.routing.visits import Visit

MAX_FULL_LOADS = 10_000
"""Of one order. More than this is a slip in a quantity or a unit, and would fill the memory."""

TOO_LARGE = Obstacle(
    "no_vehicle", f"It would take more than {MAX_FULL_LOADS:,} full trucks. Check the quantity and its unit."
)
_CLOSED = "No truck can arrive while the dealer is open and be back in time."
_WIDEN = "Wider hours would help."

LeftOut = list[tuple[Visit, Obstacle]]


def set_aside(visits: list[Visit], fleet: Fleet) -> tuple[list[Visit], LeftOut]:
    """The visits without their hopeless orders, and those orders."""
    hopeful, left_out = [], []
    for visit in visits:
        if fleet.can_take(visit):
            hopeful.append(visit)
            continue
        parts = []
        for order in visit.each_part():
            (part,), rooms = order.parts, useful_rooms(order, fleet).values()
            if not rooms:
                left_out.append((order, obstacle(order, fleet.quickest[order.node], fleet)))
            elif part.quantity / max(most_of(part, room, fleet) for room in rooms) > MAX_FULL_LOADS:
                left_out.append((order, TOO_LARGE))
            else:
                parts.append(part)
        hopeful += [visit.holding(parts)] if parts else []
    return hopeful, left_out


def obstacle(order: Visit, way: Way, fleet: Fleet) -> Obstacle:
    """Why no truck can serve even one unit of a visit of one order by this way."""
    if order.node in fleet.network.unreachable:
        return Obstacle("unreachable", fleet.network.unreachable[order.node])
    if not fleet.trucks:
        return Obstacle("no_vehicle", "The depot has no vehicles. Give it one.")
    trucks = [fleet.trucks[vehicle] for vehicle in fleet.permitted(order)]
    if not trucks:
        what = "this dealer or its product" if fleet.has_product_bans else "this dealer"
        return Obstacle("no_vehicle", f"Every vehicle type of the depot is banned from {what}. Lift a ban.")
    if sum(way) == inf:
        return Obstacle("unreachable", f"No direct leg leads {'from' if way.out == inf else 'to'} the depot.")
    if not any(fleet.calendar.opening_of(order).spans):
        return _never_open(order, fleet)
    (part,) = order.parts
    service = fleet.stop_min[order.node] + fleet.unit_min * part.load / max(part.quantity, 1)
    if fleet.calendar.rules:
        return _beyond_the_timetable(order, way, service, trucks, fleet)
    longest = max(min(truck.max_duration, truck.closes - truck.opens) for truck in trucks)
    if longest < 0:
        return Obstacle("closed", f"The depot is never open while a permitted truck is on duty. {_WIDEN}")
    if (needed := sum(way) + service) > longest:
        detail = f"The round trip takes at least {needed:.1f} min, and a truck has {longest:g} min."
        return Obstacle("too_far", f"{detail} A higher max_duration_min or longer hours would help.")
    if fleet.calendar.opening_of(order).release:
        return Obstacle(
            "closed", f"Once its goods are ready, no truck can be there and back in time. {_WIDEN}"
        )
    return Obstacle("closed", f"{_CLOSED} {_WIDEN}")


def _never_open(order: Visit, fleet: Fleet) -> Obstacle:
    calendar = fleet.calendar
    if calendar.rules and not calendar.working:
        return Obstacle("no_day", "The week has no working day.")
    if any(calendar.opening(_on_any_day(calendar.limits(order))).spans):
        return Obstacle("no_day", f"No day suits it: {_days_in_words(order, fleet)}. Widen one of these.")
    return Obstacle("closed", "The order's hours and the dealer's never meet. Widen one of them.")


def _beyond_the_timetable(
    order: Visit, way: Way, service: float, trucks: list[Truck], fleet: Fleet
) -> Obstacle:
    """Each limit is lifted in turn, to find the one that binds."""

    def is_possible(limits: Limits, nights: int | None = None) -> bool:
        return any(
            fleet.can_drive(each, way, service, fleet.calendar.opening(limits), nights) for each in trucks
        )

    limits = fleet.calendar.limits(order)
    advice = "A higher max_nights would help." if is_possible(limits, nights=6) else None
    if not is_possible(Limits()):
        trip = f"The round trip takes at least {sum(way):.1f} min of driving and {service:g} of service"
        nights = counted(fleet.calendar.rules.max_nights if fleet.calendar.rules else 0, "night")
        rules = f"the working days, the hours and the limits of a truck, with up to {nights} away"
        advice = advice or "It needs a longer week, wider limits or a nearer depot."
        return Obstacle("too_far", f"{trip}, which does not fit {rules}. {advice}")
    if is_possible(_on_any_day(limits)):
        finding = f"No truck can be there on a day that suits it and get back: {_days_in_words(order, fleet)}"
        return Obstacle("no_day", f"{finding}. {advice or 'Widen one of these.'}")
    return Obstacle("closed", f"{_CLOSED} {advice or _WIDEN}")


def _on_any_day(limits: Limits) -> Limits:
    return Limits(frozenset(tuple(Daily(each.opens, each.closes) for each in some) for some in limits.hours))


def _days_in_words(visit: Visit, fleet: Fleet) -> str:
    def named(days: list[int]) -> str:
        return ", ".join(WEEKDAYS[day] for day in days) or "no day"

    calendar, order = fleet.calendar, visit.parts[0].order
    open_days, ready = sorted(calendar.open_weekdays(visit.node)), order.ready_min
    facts = [
        calendar.rules and f"trucks work on {named(calendar.working)}",
        len(open_days) < 7 and f"the dealer takes goods on {named(open_days)}",
        visit.day is not None and f"this is the share of its visit on {WEEKDAYS[visit.day]}",
        fleet.settings.plan.horizon == "day" and f"the order is for {order.date}",
        order.earliest and ready is None and f"its earliest day is {order.earliest}",
        ready is not None and f"it is ready on {order.earliest} at {ready // 60:02.0f}:{ready % 60:02.0f}",
        order.due and f"it is due on {order.due}",
    ]
    return "; ".join(fact for fact in facts if isinstance(fact, str))
