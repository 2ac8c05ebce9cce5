"""Products."""

import pandas as pd

from tasks.ingest.layout.totals import is_before_last, skip_totals
from tasks.ingest.table import Table
from tasks.ingest.tables.repeats import merge_repeats
from tasks.ingest.values.numbers import is_filled, read_amounts
from tasks.ingest.values.references import no_such_depot, read_references, read_text

_STRANDED = "so orders that need it stay unplanned"


def read_products(table: Table, depot_ids: pd.Series) -> pd.DataFrame:
    skip_totals(table, "product_id", is_real=is_before_last(table))
    ids = read_text(table, "product_id")
    table.flag(ids.isna(), "product_id", "The row has no id, so it is left out.")
    depots = read_references(table, "depot_id", depot_ids)
    table.flag(
        depots["id"].notna() & ~depots["is_known"], "depot_id", f"{no_such_depot(depot_ids)}, {_STRANDED}."
    )
    products = pd.DataFrame({"product_id": ids, "name": read_text(table, "name"), "depot_id": depots["id"]})
    is_usable = pd.Series(True, ids.index)
    for column in ("unit_load", "unit_volume"):
        products[column] = read_amounts(
            table, column, "the product is left out and its orders stay unplanned"
        )
        is_usable &= products[column].notna() | ~is_filled(table, column)
    return merge_repeats(table, products[ids.notna() & ~ids.isin(ids[~is_usable])], ["product_id"])
