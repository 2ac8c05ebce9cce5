"""The rules that a project uses, so that a method that cannot honour one is refused before any work."""

from tasks.ingest.inputs import Inputs
from tasks.settings import Settings


def rules_in_settings(settings: Settings, *, keep: bool) -> set[str]:
    """Those that show without reading any data."""
    used = {"count": settings.fleet.count is not None, "start": keep}
    return {rule for rule, is_used in used.items() if is_used}


def rules_in_inputs(inputs: Inputs) -> set[str]:
    vehicles, products = inputs.vehicles, inputs.products
    shared = set(vehicles.loc[vehicles["depot_id"].isna(), "vehicle_type"])
    fleets = [shared, *(shared | set(types) for _, types in vehicles.groupby("depot_id")["vehicle_type"])]
    is_mixed = any(len(fleet) > 1 for fleet in fleets)
    has_volumes = inputs.orders["volume"].gt(0).any() or (
        products is not None and products["unit_volume"].gt(0).any()
    )
    used = {
        "windows": inputs.dealers["opens"].gt(0).any() or inputs.dealers["closes"].notna().any(),
        "volume": has_volumes and vehicles["volume"].notna().any(),
        "mixed_fleet": is_mixed,
        "bans": is_mixed and len(inputs.bans) > 0,
        "count": vehicles["count"].notna().any(),
    }
    return {rule for rule, is_used in used.items() if is_used}
