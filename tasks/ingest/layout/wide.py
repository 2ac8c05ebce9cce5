"""The wide layouts: a row for each dealer, and a column for each date, each product, or each pair of them."""

import re
from datetime import timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from tasks.common.day_names import parse_days
from tasks.common.errors import InputError
from tasks.common.weeks import monday_of
from tasks.common.wording import listed, quoted
from tasks.ingest.formats.grid import Grid, trimmed
from tasks.ingest.header_words import header_key, words_of
from tasks.ingest.layout.contents import holds_numbers
from tasks.ingest.layout.header import Header, top_rows
from tasks.ingest.layout.product_columns import is_no_product, named_columns, product_columns
from tasks.ingest.layout.tiers import is_number, spread
from tasks.ingest.layout.total_columns import total_columns
from tasks.ingest.limits import check_rows
from tasks.ingest.names import LAYOUTS
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import looks_like_date, parse_week
from tasks.settings.tables import OrderSettings

_MOST_TIERS = 3
_VERSION = (
    r"\b(forecast|actuals?|plan(ned)?|budget|target|requested|confirmed|delivered|shipped|sold|soll|ist"
    r"|prevu|realise|previsto|real|planlanan|gerceklesen|(this|last) year)\b"
)


class Heading(NamedTuple):
    """What a column of quantities is of. Either may be empty."""

    date: str
    product: str

    @property
    def title(self) -> str:
        return f"{self.date} {self.product}".strip()


def unpivot(table: Table, grid: Grid, header: Header, settings: OrderSettings) -> None:
    """Give the table a row for each cell under a date or a product."""
    is_by_date = settings.layout == "wide"
    if is_by_date:
        headings = _dates(table, grid, header)
    else:
        headings = {
            at: Heading("", name) for at, name in product_columns(table, grid, header, settings).items()
        }
    if others := [cell for position, cell in header.unused.items() if position not in headings]:
        table.guess(
            f"Left out the columns that are not {'dates' if is_by_date else 'products'}: {listed(others)}."
        )
    grid = grid.without_copies(headings)
    if settings.totals:
        totals = total_columns(
            table, grid, {position: tuple(heading) for position, heading in headings.items()}
        )
        headings = {position: heading for position, heading in headings.items() if position not in totals}
    height = len(table.rows)
    check_rows(f"{table.title}, with a row for each cell,", height * len(headings))
    stack_columns(
        table, grid, {position: heading.title for position, heading in headings.items()}, "quantity"
    )
    for column, cells in zip(("date", "product_id"), zip(*headings.values(), strict=True), strict=True):
        if any(cells):
            stacked = pd.Series(cells, dtype="str").repeat(height).set_axis(table.rows.index)
            table.rows[column] = stacked.mask(stacked == "", table.text(column))
    table.skip(table.rows["quantity"] == table.rows["heading"], "that repeat the header")


def _dates(table: Table, grid: Grid, header: Header) -> dict[int, Heading]:
    tiers = _tiers(table, grid, header)
    spreads = [*map(spread, tiers[:-1]), tiers[-1]]
    headings = {}
    for position in set(range(len(header.cells))) - set(header.positions.values()):
        cells = [tier[position] for tier in spreads]
        dates = [cell for cell in cells if looks_like_date(cell)]
        labels = [cell for cell in cells if cell and cell not in dates]
        if dates and any(tier[position] for tier in tiers) and not any(map(is_no_product, labels)):
            headings[position] = Heading(dates[-1], labels[-1] if labels else "")
        elif not any(tier[position] for tier in tiers) and position and holds_numbers(grid, header, position):
            message = "This column has numbers but no header, so it is not read. Give it its date."
            table.flag_column(0, header.row_number, f"column {position + 1}", "", message)
    if not headings:
        raise InputError(
            f"{table.title} has no date among its headers, though {table.setting('layout')} is "
            '"wide". They are: '
            f"{listed(filter(None, header.cells))}. Write dates with their year, or weeks as 2026-W09. "
            'For a column per product, set it to "products".'
        )
    return _labels_read(table, dict(sorted(headings.items())))


def _tiers(table: Table, grid: Grid, header: Header) -> list[list[str]]:
    """The rows of the header. One that is below the header's own is dropped from the table."""
    rows, number = top_rows(grid), header.row_number
    dates = [cell for cell in header.unused.values() if looks_like_date(cell)]
    below, above = rows.get(number + 1, []), rows.get(number - 1, [])
    labels = [
        cell for position, cell in enumerate(below) if cell and position not in header.positions.values()
    ]
    is_labelled = labels and all(looks_like_date(cell) or not is_number(cell) for cell in labels)
    if is_labelled and all(
        below[at] in ("", header.cells[at]) or not header.cells[at] for at in header.positions.values()
    ):
        table.drop(table.rows["row_number"] == number + 1)
        return [header.cells, below]
    if len(set(dates)) < len(dates) and len({spread(above)[at] for at in header.unused if above}) > 1:
        return [above, header.cells]
    for top in range(number - 1, number - _MOST_TIERS, -1):
        if not dates and any(map(looks_like_date, rows.get(top, []))):
            return [rows[tier] for tier in range(top, number + 1) if any(rows[tier][1:])]
    return [header.cells]


def _labels_read(table: Table, headings: dict[int, Heading]) -> dict[int, Heading]:
    """What stands under the dates are weekdays, or measures of which one is the quantity, or products."""
    labels = {heading.product for heading in headings.values()} - {""}
    weekdays = {
        label: days for label, (days, is_whole) in parse_days(labels).items() if is_whole and len(days) == 1
    }
    if labels and labels == set(weekdays) and min(map(len, labels)) > 1:
        return {
            at: Heading(_on_day(day, weekdays[label][0][0]) if label else day, "")
            for at, (day, label) in headings.items()
        }
    if labels and (chosen := table.order_settings.products):
        return _chosen(table, headings, chosen)
    usual = LAYOUTS["orders"].needed["quantity"]
    if measures := sorted(
        (usual.index(header_key(label)), label) for label in labels if header_key(label) in usual
    ):
        measure = measures[0][1]
        if len(labels) > 1:
            table.guess(
                f"Took {quoted(measure)} under each date, rather than {listed(sorted(labels - {measure}))}."
            )
        return {at: Heading(day, "") for at, (day, label) in headings.items() if label in ("", measure)}
    if len(set(headings.values())) == len({heading.date for heading in headings.values()}):
        return {
            at: Heading(day, "") for at, (day, _) in headings.items()
        }  # remarks, such as a holiday's name
    if all(re.search(_VERSION, words_of(label)) for label in labels):
        raise InputError(
            f"{table.title} has {listed(sorted(labels))} under its dates, which may be the same goods twice. "
            f'Say which to plan with {table.setting("products")} = ["HEADER"].'
        )
    table.guess(f"Took {listed(sorted(labels))} beside the dates as products.")
    return headings


def _chosen(table: Table, headings: dict[int, Heading], names: list[str]) -> dict[int, Heading]:
    labels = sorted({heading.product for heading in headings.values()} - {""})
    chosen = {labels[position] for position in named_columns(table, labels, names)}
    return {
        at: Heading(day, "" if re.search(_VERSION, words_of(label)) else label)
        for at, (day, label) in headings.items()
        if label in chosen
    }


def _on_day(heading: str, weekday: int) -> str:
    week = parse_week(heading, needs_word=True)
    return str(monday_of(week) + timedelta(weekday)) if week else heading


def stack_columns(table: Table, grid: Grid, headings: dict[int, str], column: str) -> None:
    """Repeat the table's rows for each of these columns of the grid, with its cells as `column`."""
    lines = grid.text.index.get_indexer(table.rows["row_number"])
    rows = table.rows.take(np.tile(np.arange(len(lines)), len(headings))).reset_index(drop=True)
    rows["heading"] = pd.Series(list(headings.values()), dtype="str").repeat(len(lines)).array
    rows[column] = trimmed(pd.concat([grid.text[at].take(lines) for at in headings], ignore_index=True))
    if grid.stored:
        nothing = pd.Series(np.nan, grid.text.index)
        rows[f"{column}.stored"] = np.concatenate(
            [grid.stored.get(at, nothing).take(lines) for at in headings]
        )
    table.rows = rows
