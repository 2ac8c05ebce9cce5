"""The routes in a workbook that milkrun exported, where a planner may have moved or retyped rows."""

import re

import pandas as pd

from tasks.common.weekdays import WEEKDAYS
from tasks.ingest.formats.grid import Grid, Sheets
from tasks.ingest.values.times import DAY

_FIRST_TITLES = ["Route", "Stop", "Dealer"]
_OF_A_ROUTE = {
    "Depot": "depot_id",
    "Day": "date",
    "Vehicle": "vehicle_type",
    "Truck": "truck_id",
    "Trip": "trip",
}
_READ = [*_FIRST_TITLES, "Order", "Quantity", "Collect", "Exported on", "Arrive"]


def stop_sheets(sheets: Sheets) -> dict[str, Grid]:
    """The depots' sheets as plain tables, with what the others say of each route. None for another file."""
    if not {"Summary", "Routes"} <= sheets.keys():
        return {}
    tables = {name: _headed(read()) for name, read in sheets.items()}
    routes = tables["Routes"].filter(["Route", *_OF_A_ROUTE]).rename(columns=_OF_A_ROUTE)
    week = re.search(r"\d{4}-W\d\d", " ".join(sheets["Summary"]().text.head(1).to_numpy().flat))
    grids = {}
    for name, table in tables.items():
        if list(table)[:3] == _FIRST_TITLES and "Route" in routes:
            rows = _stop_rows(table).join(routes.drop_duplicates("Route").set_index("Route"), on="Route")
            grids[name] = _grid(rows.assign(week=week[0] if week else ""), sheets[name]())
    return grids


def _headed(grid: Grid) -> pd.DataFrame:
    if grid.text.empty:
        return grid.text
    table = grid.text.iloc[1:].set_axis(grid.text.iloc[0].tolist(), axis="columns")
    return table.loc[:, ~table.columns.duplicated()]


def _stop_rows(table: pd.DataFrame) -> pd.DataFrame:
    """A row is on the route that was typed into it, or else on that of the band above it."""
    rows = table.reindex(columns=_READ).astype("str").fillna("")
    is_stop = (rows["Order"] != "") | (rows["Dealer"] != "")
    bands = rows["Route"].mask(is_stop).str.extract(r"^Route (.+?)(?: · |$)")[0].ffill()
    rows, bands = rows[is_stop], bands[is_stop]
    former = rows["Exported on"] if "Exported on" in table else bands
    is_retyped = (rows["Route"] != "") & (rows["Route"] != former) & (rows["Route"] != bands)
    routes = rows["Route"].where(is_retyped | bands.isna(), bands)
    is_pasted = ~is_retyped & (routes != former)
    # A stop's number stands only beside the first of its orders.
    is_first = (
        (rows["Stop"] != "")
        | (rows["Dealer"] != "")
        | (former != former.shift())
        | (routes != routes.shift())
    )
    stops = (
        rows["Stop"]
        .mask(rows["Stop"] == "")
        .groupby(((rows["Dealer"] != "") | (former != former.shift())).cumsum())
        .ffill()
    )
    is_renumbered = routes.isin(routes[is_pasted]) & ~is_retyped
    stops = stops.mask(is_renumbered, (is_first & ~is_retyped).groupby(routes).cumsum().astype("str"))
    arrivals = rows["Arrive"].map(_minutes).mask(is_renumbered, "")
    rows = rows.drop(columns=["Exported on", "Arrive"])
    return rows.assign(
        Route=routes, Stop=stops, exported_on=former.where(is_retyped, routes), arrival_min=arrivals
    )


def _minutes(clock: str) -> str:
    """Of `08:30`, `08:30 +1d` or `Tue 08:30`."""
    found = re.fullmatch(rf"(?:({'|'.join(WEEKDAYS)}) )?(\d\d):(\d\d)(?: ([+-]\d+)d)?", clock)
    if not found:
        return ""
    day = WEEKDAYS.index(found[1]) if found[1] else int(found[4] or 0)
    return str(day * DAY + int(found[2]) * 60 + int(found[3]))


def _grid(rows: pd.DataFrame, sheet: Grid) -> Grid:
    titles = rows.columns.tolist()
    text = pd.concat([pd.DataFrame([titles], [1], titles), rows.fillna("")]).astype("str")
    stored = {
        titles.index(title): numbers.reindex(text.index)
        for position, numbers in sheet.stored.items()
        if (title := sheet.text[position].iloc[0]) in ("Quantity", "Collect")
    }
    return Grid(text.set_axis(range(len(titles)), axis="columns"), stored)
