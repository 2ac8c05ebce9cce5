"""Read all of a project's tables, each after those that it refers to."""

from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from tasks.ingest.files import TABLES, check_file, features_of
from tasks.ingest.formats.shelf import Shelf
from tasks.ingest.inputs import GivenRow, Inputs
from tasks.ingest.layout.loading import load_table
from tasks.ingest.layout.route_files import load_routes
from tasks.ingest.table import Table
from tasks.ingest.tables.bans import read_bans
from tasks.ingest.tables.fleet import default_vehicles, read_vehicles
from tasks.ingest.tables.hours import read_hours_table
from tasks.ingest.tables.orders import read_orders, with_returns
from tasks.ingest.tables.products import read_products
from tasks.ingest.tables.routes import read_routes
from tasks.ingest.tables.site_ids import rekeyed_sites
from tasks.ingest.tables.sites import read_sites
from tasks.ingest.tables.trucks import single_out, type_names
from tasks.ingest.tables.units import in_units_of_goods
from tasks.ingest.tables.unread import flag_unread_rules
from tasks.settings.model import Settings
from tasks.warehouse.tables import DATE, NUMBER, RUN_TABLES, TEXT, WHOLE

_WEEK = pa.field("week", TEXT)
_DTYPES = {
    TEXT: pd.StringDtype(na_value=np.nan),
    WHOLE: pd.Int64Dtype(),
    DATE: pd.ArrowDtype(DATE),
    pa.bool_(): pd.BooleanDtype(),
}
_SCHEMAS = RUN_TABLES | {
    "orders": pa.schema([*(column for column in RUN_TABLES["orders"] if column.name != "load"), _WEEK]),
    "input_problems": RUN_TABLES["input_problems"].append(_WEEK),
    "given_routes": pa.schema(
        dict.fromkeys(GivenRow._fields, TEXT)
        | {
            "date": DATE,
            "sequence": NUMBER,
            "trip": NUMBER,
            "quantity": NUMBER,
            "is_return": pa.bool_(),
            "row_number": WHOLE,
        }
    ),
}


def read_project(settings: Settings) -> Inputs:
    tables = _load_tables(settings)
    has_timetable = settings.timetable is not None
    depots, dealers, hours = read_sites(tables["depots"], _site_tables(tables), settings.timetable)
    depot_ids, dealer_ids = depots["depot_id"], dealers["dealer_id"]
    if "hours" in tables:
        listed = read_hours_table(tables["hours"], dealer_ids)
        hours = pd.concat([listed, hours[~hours["dealer_id"].isin(listed["dealer_id"])]])
    products = read_products(tables["products"], depot_ids) if "products" in tables else None
    vehicles, bans = default_vehicles(settings.fleet, has_timetable), pd.DataFrame()
    if "vehicles" in tables:
        vehicles = read_vehicles(tables["vehicles"], settings.fleet, depot_ids, has_timetable)
        vehicles = in_units_of_goods(vehicles, tables)
    product_ids = None if products is None else products["product_id"]
    orders, weeks = read_orders(tables["orders"], dealers, depot_ids, products, settings)
    routes, row_weeks = None, {"orders": weeks}
    if "returns" in tables:
        returns, row_weeks["returns"] = read_orders(tables["returns"], dealers, depot_ids, products, settings)
        orders = with_returns(orders, returns)
    if "bans" in tables:
        vehicles = single_out(vehicles, tables["bans"].text("vehicle_type"))
        goods = orders.get("product_id", pd.Series()) if product_ids is None else product_ids
        bans = read_bans(tables["bans"], dealer_ids, goods, type_names(vehicles))
    flag_unread_rules(tables, dealers)
    if "routes" in tables:
        routes, row_weeks["routes"] = read_routes(
            tables["routes"], orders, dealers, depot_ids, vehicles, settings.timezone
        )
    if settings.returns and "returns" not in tables:
        message = 'The table [returns] is not read. To collect them, set plan.returns = "mixed" or "last".'
        tables["orders"].flag_column(0, None, "", "", message)
    return Inputs(
        depots=_tidy(depots, "depots", "depot_id"),
        dealers=_tidy(dealers, "dealers", "dealer_id"),
        products=None if products is None else _tidy(products, "products", "product_id"),
        vehicles=_tidy(vehicles, "vehicles", "vehicle_type", "depot_id", "truck_id"),
        bans=_tidy(bans, "bans", "dealer_id", "vehicle_type", "product_id"),
        hours=_tidy(hours, "hours", "dealer_id", "days", "opens", "closes"),
        orders=_tidy(orders, "orders"),
        is_dated=weeks is not None,
        problems=_gather_problems(tables, row_weeks),
        readings=tuple(table.reading() for table in tables.values()),
        routes=None if routes is None else _tidy(routes, "given_routes"),
    )


def _load_tables(settings: Settings) -> dict[str, Table]:
    given = {name: getattr(settings, name) for name in TABLES if getattr(settings, name)}
    if settings.plan.returns == "none":
        given.pop("returns", None)
    for name, file in given.items():
        check_file(name, file)
    load = partial(load_table, shelf=Shelf(), features=features_of(settings))
    tables = {name: load(name, file) for name, file in given.items() if name != "routes"}
    if settings.routes:
        tables["routes"] = load_routes(settings.routes, tables["orders"], load)
    return tables | rekeyed_sites(_site_tables(tables), tables["orders"], load)


def _site_tables(tables: dict[str, Table]) -> list[Table]:
    return [tables[name] for name in ("dealers", "customers") if name in tables]


def _gather_problems(tables: dict[str, Table], row_weeks: dict[str, pd.Series | None]) -> pd.DataFrame:
    frames = [
        problems
        if (weeks := row_weeks.get(name)) is None
        else problems.assign(week=weeks.reindex(problems.index))
        for name, table in tables.items()
        for problems in table.problems
    ]
    problems = pd.concat(frames, ignore_index=True).drop_duplicates() if frames else pd.DataFrame()
    return _tidy(problems, "input_problems", "file_name", "row_number")


def _tidy(frame: pd.DataFrame, name: str, *sort_by: str) -> pd.DataFrame:
    """The frame with the columns and types of its stored namesake."""
    frame = frame.reset_index(drop=True)
    columns = {field.name: _typed(frame.get(field.name), field.type, len(frame)) for field in _SCHEMAS[name]}
    tidy = pd.DataFrame(columns, copy=False)
    return tidy.sort_values(list(sort_by), kind="stable", ignore_index=True) if sort_by else tidy


def _typed(column: pd.Series | None, kind: pa.DataType, length: int) -> pd.Series:
    if column is None:
        return pa.nulls(length, kind).to_pandas(types_mapper=_DTYPES.get)
    if kind == DATE:  # from days since 1970
        return pd.Series(pa.array(column).cast(pa.int32()).cast(DATE), dtype=_DTYPES[DATE])
    return column.astype(_DTYPES.get(kind, float))
