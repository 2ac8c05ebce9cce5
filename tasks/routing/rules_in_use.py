"""The rules that a project uses, so that one that cannot be honoured is refused before any work."""

from tasks.common.errors import InputError
from tasks.ingest.inputs import Inputs
from tasks.routing.solver_call import check_method
from tasks.settings import Settings


def check_rules(settings: Settings, inputs: Inputs) -> None:
    rules = rules_in_inputs(inputs) | rules_in_settings(settings, keep=False)
    if settings.timetable:  # Any method's routes get their days, hours and trucks afterwards.
        rules -= {"windows", "count"}
    elif settings.plan.horizon == "week":
        _check_no_day_is_needed(inputs)
    check_method(settings.solver.method, rules)


def rules_in_settings(settings: Settings, *, keep: bool) -> set[str]:
    """Those that show without reading any data."""
    used = {
        "count": settings.fleet.count is not None and not settings.timetable,
        "cuts": settings.plan.split == "any",
        "shipping": settings.carrier is not None,
        "start": keep,
    }
    return {rule for rule, is_used in used.items() if is_used}


def rules_in_inputs(inputs: Inputs) -> set[str]:
    vehicles, products = inputs.vehicles, inputs.products
    shared = set(vehicles.loc[vehicles["depot_id"].isna(), "vehicle_type"])
    fleets = [shared, *(shared | set(types) for _, types in vehicles.groupby("depot_id")["vehicle_type"])]
    is_mixed = any(len(fleet) > 1 for fleet in fleets)
    has_volumes = inputs.orders["volume"].gt(0).any() or (
        products is not None and products["unit_volume"].gt(0).any()
    )
    with_hours = (inputs.dealers, inputs.hours, inputs.orders)
    used = {
        "windows": any(rows["opens"].gt(0).any() or rows["closes"].notna().any() for rows in with_hours),
        "volume": has_volumes and vehicles["volume"].notna().any(),
        "mixed_fleet": is_mixed,
        "bans": is_mixed and len(inputs.bans) > 0,
        "count": vehicles["count"].notna().any(),
        "pickups": inputs.orders["is_return"].notna().any(),
    }
    return {rule for rule, is_used in used.items() if is_used}


def _check_no_day_is_needed(inputs: Inputs) -> None:
    columns = {
        "The dealers have `days`": inputs.dealers["days"],
        "The dealers have `visits`": inputs.dealers["visits"],
        "The opening hours have `days`": inputs.hours["days"],
        "The orders have `earliest`": inputs.orders["earliest"],
        "The orders have `due`": inputs.orders["due"],
    }
    for finding, column in columns.items():
        if column.notna().any():
            raise InputError(
                f'{finding}, but a pooled week has no days. Add [timetable], or set plan.horizon = "day".'
            )
