"""Which columns of a wide table are products."""

import re

from tasks.common.errors import InputError
from tasks.common.wording import listed, quoted, suggestion
from tasks.ingest.formats.grid import Grid
from tasks.ingest.header_words import NO_GOODS, words_of
from tasks.ingest.layout.contents import holds_numbers, sample_below
from tasks.ingest.layout.header import Header, find_column
from tasks.ingest.layout.tiers import is_number
from tasks.ingest.layout.totals import is_total_word
from tasks.ingest.table import Table
from tasks.settings.tables import OrderSettings


def product_columns(table: Table, grid: Grid, header: Header, settings: OrderSettings) -> dict[int, str]:
    names = list(header.cells)
    if header.tiers:  # the row that tells the columns apart
        names = max(header.tiers[::-1], key=lambda tier: len({tier[position] for position in header.unused}))
    named = named_columns(table, names, settings.products)
    positions = named or [
        position
        for position, cell in header.unused.items()
        if holds_numbers(grid, header, position, or_nothing=True)
        and not is_no_product(cell)
        and cell not in settings.keep
    ]
    if not positions:
        raise InputError(
            f'{table.title} has no column of numbers, though {table.setting("layout")} is "products". '
            f"Name its products' columns with {table.setting('products')}."
        )
    if not named:
        _flag_mixed_columns(table, grid, header, positions, settings)
        products = listed(names[position] for position in positions)
        table.guess(f"Took {products} as products; {table.setting('products')} names others.")
    return {position: names[position] or header.cells[position] for position in positions}


def named_columns(table: Table, names: list[str], products: list[str]) -> list[int]:
    positions = []
    for product in products:
        position = find_column(names, product)
        if position is None:
            raise InputError(
                f"{table.title} has no column {quoted(product)}, which {table.setting('products')} names."
                + suggestion(product, names)
            )
        positions.append(position)
    return positions


def _flag_mixed_columns(
    table: Table, grid: Grid, header: Header, products: list[int], settings: OrderSettings
) -> None:
    message = (
        "This column has numbers among its words and is not read, so any orders in it are left out. "
        f"Name all the products' columns with {table.setting('products')}."
    )
    for position, cell in header.unused.items():
        if position not in products and not is_no_product(cell) and cell not in settings.keep:
            cells = sample_below(grid, header, position)
            if cells and 4 * sum(map(is_number, cells)) >= len(cells):
                table.flag_column(0, header.row_number, cell, "", message)


def is_no_product(label: str) -> bool:
    return is_total_word(label) or re.search(NO_GOODS, words_of(label)) is not None
