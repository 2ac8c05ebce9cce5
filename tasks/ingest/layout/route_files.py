"""Given routes in a file that is also something else: the orders' own, or a workbook that milkrun wrote."""

import re

import pandas as pd

from tasks.ingest.formats.grid import Grid, Sheets
from tasks.ingest.names import LAYOUTS
from tasks.ingest.table import Load, Table
from tasks.settings.tables import TableSettings

_STOP_LIST = {"Route", "Stop", "Dealer", "Order"}
_OF_A_ROUTE = {"Depot": "depot_id", "Day": "date", "Vehicle": "vehicle_type", "Truck": "truck_id"}
_INHERITED = {"sheet", "encoding", "decimal", "day_first", "keep"}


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


def is_our_workbook(sheets: Sheets) -> bool:
    return list(sheets)[:3] == ["Summary", "Routes", "Unplanned"]


def stop_lists(sheets: Sheets) -> dict[str, Grid]:
    """The depots' sheets, each row with what the other sheets say of its route."""
    tables = {name: _headed(read()) for name, read in sheets.items()}
    routes = tables["Routes"].filter(["Route", *_OF_A_ROUTE]).rename(columns=_OF_A_ROUTE)
    week = re.search(r"\d{4}-W\d\d", " ".join(sheets["Summary"]().text.head(1).to_numpy().flat))
    grids = {}
    for name, table in tables.items():
        if set(table) >= _STOP_LIST and "Route" in routes:
            rows = _order_rows(table).join(routes.drop_duplicates("Route").set_index("Route"), on="Route")
            rows["week"] = week[0] if week else ""
            text = pd.concat([pd.DataFrame([rows.columns], [1], rows.columns), rows.fillna("")]).astype("str")
            stored = _stored(sheets[name](), rows.columns, text.index)
            grids[name] = Grid(text.set_axis(range(text.shape[1]), axis="columns"), stored)
    return grids


def _order_rows(table: pd.DataFrame) -> pd.DataFrame:
    """A stop's number stands only beside the first of its orders."""
    rows = table[(table["Order"] != "") | (table["Dealer"] != "")]
    rows = rows.filter([*sorted(_STOP_LIST), "Quantity", "Collect"])
    runs = (rows["Route"] != rows["Route"].shift()).cumsum()
    return rows.assign(Stop=rows["Stop"].mask(rows["Stop"] == "").groupby(runs).ffill())


def _stored(grid: Grid, columns: pd.Index, index: pd.Index) -> dict[int, pd.Series]:
    titles = {at: grid.text[at].iloc[0] for at in grid.stored}
    return {
        columns.tolist().index(title): grid.stored[at].reindex(index)
        for at, title in titles.items()
        if title in columns
    }


def _headed(grid: Grid) -> pd.DataFrame:
    if grid.text.empty:
        return grid.text
    table = grid.text.iloc[1:].set_axis(grid.text.iloc[0].tolist(), axis="columns")
    return table.loc[:, ~table.columns.duplicated()]
