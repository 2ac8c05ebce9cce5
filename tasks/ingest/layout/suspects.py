"""Columns that are not read, but look like a rule that the plan would then break."""

import re
from collections.abc import Iterator

from tasks.common.day_names import parse_days
from tasks.ingest.formats.grid import Grid
from tasks.ingest.header_words import PRICE, UNIT_NOTE, header_key, words_of
from tasks.ingest.layout.contents import column_below, holds_dates, holds_numbers, sample_below
from tasks.ingest.layout.header import Header
from tasks.ingest.layout.rivals import says_delivery
from tasks.ingest.names import ORDER_TABLES, Layout
from tasks.ingest.table import Suspect
from tasks.ingest.values.calendar import looks_like_date
from tasks.ingest.values.spans import parse_spans
from tasks.ingest.values.words import is_cancelled, unit_named, unwanted_among
from tasks.settings.tables import TableSettings

_HOURS = ("opens", "closes", "hours")
_BOUNDS = {
    "opens": r"\b(from|start|after|open\w*|earliest|von|ab|debut|desde|baslangic|acilis)\b",
    "closes": r"\b(to|until|by|end|before|clos\w*|latest|bis|fin|hasta|bitis|kapanis)\b|deliv\w* time",
}
_WEIGHT = r"\b(weight|wt|kgs?|lbs?|tonnes?|tons?|poids|peso|agirlik|kilo)\b|gewicht"
_PACKS = r"(no of |number of )?(pallets?|paletten|palettes?|palet|cases|cartons|boxes)"
_ADDRESS = r"\b(address|adresse?|adres|direccion|street|post ?code|zip)\b|anschrift"
_STATUS = r"\b(status|state|statut|etat|estado|durum\w*|stato)\b|status\b"


def find_suspects(
    name: str, layout: Layout, grid: Grid, header: Header, settings: TableSettings
) -> Iterator[Suspect]:
    """Those that the settings neither name nor set aside."""
    settled = {*settings.columns, *header.positions.keys() - {"date", "quantity"}}
    if settled & {"hours"} or {"opens", "closes"} <= settled or "" in map(settings.columns.get, _HOURS):
        settled.update(_HOURS)
    if settled & {"lat", "lon"}:
        settled.update(["lat", "lon", "address"])
    kept = set(map(header_key, settings.keep))
    for position, cell in header.unused.items():
        kind = None if header_key(cell) in kept else _kind(name, layout, grid, header, position)
        if kind and kind not in settled:
            yield Suspect(kind, cell, column_below(grid, header, position), layout.features.get(kind))


def _kind(name: str, layout: Layout, grid: Grid, header: Header, position: int) -> str | None:
    cell, cells = header.cells[position], sample_below(grid, header, position)
    words, key = words_of(cell), header_key(UNIT_NOTE.sub("", cell))
    is_orders = name in ORDER_TABLES
    if (is_orders or name == "vehicles") and _is_status(words, cells):
        return "status"
    if not cells or name == "routes":
        return None
    if "opens" in layout.names and (kind := _kind_of_hours(words, cells)):
        return kind
    if is_orders and _is_other_date(grid, header, position):
        return "date"
    if is_orders and len(units := set(map(unit_named, cells))) > 1 and units <= {"piece", "case", "pallet"}:
        return "unit"
    is_numeric = holds_numbers(grid, header, position)
    has_amounts = is_numeric and any(re.search("[1-9]", text) for text in cells)
    known = next((column for column, keys in (layout.optional | layout.unread).items() if key in keys), None)
    if known and _could_be(known, name, layout, cells, has_amounts):
        return known
    if is_orders and re.search(_ADDRESS, words) and "mail" not in words:
        return "address"
    return _kind_of_amount(name, words, header) if has_amounts else None


def _could_be(column: str, name: str, layout: Layout, cells: list[str], has_amounts: bool) -> bool:
    """Whether the cells under one of a rule's usual headers are what that rule would hold."""
    if column in ("earliest", "due"):
        return any(map(looks_like_date, cells))
    if column == "days":
        return any(is_whole for _, is_whole in parse_days(cells).values())
    if column == "visits":
        return 2 * sum(re.fullmatch(r"[1-7](\.0|\D.*)?", cell) is not None for cell in cells) >= len(cells)
    if column in layout.features:
        return has_amounts and column not in ("truck_id", "hours", "repeat_on")
    return column in ("lat", "lon") or (column == "product_id" and name == "bans")


def _kind_of_amount(name: str, words: str, header: Header) -> str | None:
    if name == "products" and re.search(r"\b(volume|m3|cbm|hacim)\b|volumen", words):
        return "unit_volume"
    if re.search(_WEIGHT, words) and not re.search(PRICE, words):
        return "weight" if name in ORDER_TABLES else "unit_load" if name == "products" else None
    is_rival = name in ORDER_TABLES and re.fullmatch(_PACKS, words) and not _is_plain_quantity(header)
    return "quantity" if is_rival else None


def _is_other_date(grid: Grid, header: Header, position: int) -> bool:
    """A day of delivery beside a column that is called `date`, and so was read."""
    taken = header.positions.get("date")
    if taken is None or header.cells[taken] != "date" or not says_delivery(header.cells[position]):
        return False
    ours, theirs = (column_below(grid, header, at) for at in (taken, position))
    return holds_dates(grid, header, position) and not ours.equals(theirs)


def _is_plain_quantity(header: Header) -> bool:
    return "quantity" not in header.positions or bool(
        re.search("qty|quant", words_of(header.cells[header.positions["quantity"]]))
    )


def _is_status(words: str, cells: list[str]) -> bool:
    return (
        bool(re.search(_STATUS, words))
        or is_cancelled(words)
        or words in ("active", "available")
        or bool(unwanted_among(cells))
    )


def _kind_of_hours(words: str, cells: list[str]) -> str | None:
    if 2 * sum(bool(re.search(r"\d[:h]|[ap]m", cell.lower()) and parse_spans(cell)) for cell in cells) > len(
        cells
    ):
        return "hours"
    if all(re.fullmatch(r"(?i)\d\d?[:h]\d\d(:\d\d)? ?([ap]m)?", cell) for cell in cells):
        return next((bound for bound, pattern in _BOUNDS.items() if re.search(pattern, words)), None)
    return None
