"""Given routes in the orders' own file."""

from tasks.ingest.names import LAYOUTS
from tasks.ingest.table import Load, Table
from tasks.settings.tables import TableSettings

_INHERITED = {"sheet", "encoding", "decimal", "day_first", "year_first", "header", "keep"}


def load_routes(settings: TableSettings, orders: Table, load: Load) -> Table:
    """The orders' own file is read as it is for them, where the routes' settings say nothing else."""
    if not settings.path or settings.path != orders.settings.path or orders.has("heading"):
        return load("routes", settings)
    ours = LAYOUTS["routes"].names
    shared = [
        {(name, cell) for name, cell in source.headers.items() if name in ours} for source in orders.sources
    ]
    defaults = {name: cell for name, cell in getattr(orders.settings, "defaults", {}).items() if name in ours}
    inherited = {name: getattr(orders.settings, name) for name in _INHERITED - settings.model_fields_set}
    unread = {name: "" for name, cell in orders.settings.columns.items() if name in ours and not cell}
    inherited["columns"] = unread | dict(set.intersection(*shared)) | settings.columns
    inherited["defaults"] = defaults | settings.defaults
    return load("routes", settings.model_copy(update=inherited))
