"""CSV: a row for each stop, then one for each unplanned order, so the quantities add up to the orders'."""

import csv
from pathlib import Path

from tasks.outputs.run import Run

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def write(run: Run, path: Path) -> None:
    header = ["week", *run.table("stops").column_names, "reason", "detail"]
    left_out = [order | {"order_ids": order["order_id"]} for order in run.rows("unplanned")]
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        for row in run.rows("stops") + left_out:
            row["week"] = run.summary["week"]
            writer.writerow(_cell(row.get(column)) for column in header)


def _cell(value: object) -> object:
    """Text that a spreadsheet would run gets an apostrophe in front, and numbers lose their float noise."""
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, str) and (
        value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r"))
    ):
        return f"'{value}"
    return value
