"""Find a grid's header row, and our columns in it."""

import re
from dataclasses import dataclass, replace

from tasks.errors import InputError
from tasks.ingest.files import is_wide, layout_of, setting_name
from tasks.ingest.formats.grid import Grid
from tasks.ingest.names import CUSTOMER_HEADERS, GEOMETRY_X, GEOMETRY_Y, header_key, plain
from tasks.ingest.values.calendar import looks_like_date
from tasks.settings.model import FileSettings, TableSettings
from tasks.wording import listed, quoted, suggestion

_SEARCHED_ROWS, _SEARCHED_CELLS = 100, 10_000
_CONVINCING = 3  # a title such as "Customer: all" has one or two of our names, but not this many
_UNIT_NOTE = re.compile(r"\s*[(\[].*[)\]]\s*$")
_DATE_WORD = re.compile(r"\b(date|tarihi?|fecha)\b|datum\b")
_STANDS_IN = {"dealer_id": "customer_id", "lat": "point", "lon": "point"}
_POINT_HEADERS = (
    "geometry",
    "geom",
    "wkt",
    "thegeom",
    "coordinates",
    "coords",
    "latlon",
    "latlng",
    "latlong",
)


@dataclass(frozen=True)
class Header:
    row_number: int
    cells: list[str]
    positions: dict[str, int]
    """Our column names to the grid's columns."""
    missing: list[str]
    """Our columns that are needed, or named in the settings, and not there."""
    guesses: list[str]

    @property
    def unused(self) -> dict[int, str]:
        """By position, the headers that are none of ours."""
        taken = set(self.positions.values())
        return {at: cell for at, cell in enumerate(self.cells) if cell and at not in taken}


def find_header(grid: Grid, table: str, settings: FileSettings) -> Header:
    """The first of the top rows that has the most of our columns."""
    best = _read_header(0, [], table, settings)
    for number, cells in top_rows(grid).items():
        header = _read_header(number, cells, table, settings)
        if _merit(header) > _merit(best):
            best = header
        if not best.missing and len(best.positions) >= _CONVINCING:
            break
    return best


def top_rows(grid: Grid) -> dict[int, list[str]]:
    """By number, the rows that might be the header."""
    count = min(max(_SEARCHED_CELLS // max(grid.text.shape[1], 1), 10), _SEARCHED_ROWS)
    top = grid.text.head(1 if 0 in grid.text.index[:1] else count)
    return {
        number: [cell.strip() for cell in cells]
        for number, cells in zip(top.index, top.to_numpy(), strict=True)
    }


def _merit(header: Header) -> tuple[int, int, int]:
    return -len(header.missing), len(header.positions), min(sum(map(bool, header.cells)), 2)


def find_column(cells: list[str], header: str) -> int | None:
    """The position of a header that the settings name, spelled exactly or nearly so."""
    if header in cells:
        return cells.index(header)
    keys = [header_key(cell) for cell in cells]
    return keys.index(header_key(header)) if header_key(header) in keys else None


def _read_header(number: int, cells: list[str], table: str, settings: FileSettings) -> Header:
    layout = layout_of(table, settings)
    found = {name: find_column(cells, header) for name, header in settings.columns.items() if header}
    positions = {name: position for name, position in found.items() if position is not None}
    if "lat" in layout.needed and GEOMETRY_X in cells and not {"lat", "lon"} & set(found):
        positions |= {"lon": cells.index(GEOMETRY_X), "lat": cells.index(GEOMETRY_Y)}
    wanted = {name: keys for name, keys in layout.names.items() if name not in settings.columns | positions}
    if "customer_id" in found:
        wanted.pop("dealer_id", None)
    guesses = _recognise(cells, wanted, positions)
    guesses += _fall_back(cells, table, positions, wanted)
    if table == "orders":
        guesses += _find_customer(cells, positions, wanted)
    if is_wide(settings) and "dealer_id" in wanted and not positions and _is_pivot(cells):
        positions["dealer_id"] = 0
        guesses.append("Took the first column, which has no header, as dealer_id.")
    given = set(positions) | set(getattr(settings, "defaults", {}))
    missing = [name for name in found if name not in positions]
    missing += [name for name in layout.needed if not {name, _STANDS_IN.get(name)} & (given | set(missing))]
    return Header(number, cells, positions, missing, guesses)


def _is_pivot(cells: list[str]) -> bool:
    return len(cells) > 1 and not cells[0] and looks_like_date(cells[1])


def _recognise(cells: list[str], wanted: dict[str, tuple[str, ...]], positions: dict[str, int]) -> list[str]:
    """Add to `positions` the columns that go by a usual name, and return what was guessed."""
    by_key: dict[str, int] = {}
    for position, cell in enumerate(cells):
        by_key.setdefault(header_key(cell), position)
    whole_keys = {key for keys in wanted.values() for key in keys}
    for position, cell in enumerate(cells):
        if header_key(cell) not in whole_keys:  # `Capacity (m3)` is a volume, whatever `Capacity` is
            by_key.setdefault(header_key(_UNIT_NOTE.sub("", cell)), position)
    guesses = []
    for name, keys in wanted.items():
        taken = set(positions.values())
        fitting = list(
            dict.fromkeys(by_key[key] for key in keys if key in by_key and by_key[key] not in taken)
        )
        if fitting:
            positions[name] = fitting[0]
        if fitting and header_key(cells[fitting[0]]) != keys[0]:
            others = f", rather than {listed(cells[other] for other in fitting[1:])}" if fitting[1:] else ""
            guesses.append(f"Took {quoted(cells[fitting[0]])} as {name}{others}.")
    return guesses


def _fall_back(
    cells: list[str], table: str, positions: dict[str, int], wanted: dict[str, tuple[str, ...]]
) -> list[str]:
    """Columns that mean what we need only because nothing else does."""
    keys = [header_key(cell) for cell in cells]
    if "lat" in wanted and not {"lat", "lon"} & set(positions):
        for key in _POINT_HEADERS:
            if key in keys:
                positions["point"] = keys.index(key)
                return [f"Took {quoted(cells[positions['point']])} as both lat and lon."]
    is_all_known = sum(map(bool, cells)) == len(positions)
    lacks_dealer = (
        table == "orders" and "dealer_id" in wanted and not {"dealer_id", "customer_id"} & set(positions)
    )
    if lacks_dealer and is_all_known and "order_id" in positions and keys[positions["order_id"]] == "id":
        positions["dealer_id"] = positions.pop("order_id")
        return ["There is no other column for the dealer, so the id is the dealer's, not the order's."]
    return []


def _find_customer(
    cells: list[str], positions: dict[str, int], wanted: dict[str, tuple[str, ...]]
) -> list[str]:
    """`Customer` is the dealer's column, unless there is a `Dealer` beside it."""
    has_dealer = "dealer_id" in positions and "dealer" in header_key(cells[positions["dealer_id"]])
    if has_dealer and "customer_id" in wanted and "customer_id" not in positions:
        return _recognise(cells, {"customer_id": CUSTOMER_HEADERS}, positions)
    return []


def with_date(header: Header, place: str, settings: TableSettings) -> Header:
    """With no usual header for the date, take the one that has the word in it, as `Invoice date` has.

    Left unread, it would put the orders of all weeks into one.
    """
    if {"date", "week"} & {*header.positions, *settings.columns, *settings.defaults} or is_wide(settings):
        return header
    dated = {at: cell for at, cell in header.unused.items() if _DATE_WORD.search(_words(cell))}
    if len(dated) > 1:
        raise InputError(
            f"{place} has the columns {listed(dated.values())}. Say which is the orders' date with "
            'orders.columns = { date = "HEADER" }, or that none is with "".'
        )
    if not dated:
        return header
    position, cell = dated.popitem()
    guesses = [*header.guesses, f"Took {quoted(cell)} as date."]
    return replace(header, positions=header.positions | {"date": position}, guesses=guesses)


def _words(cell: str) -> str:
    return plain(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", cell))


def missing_columns(place: str, header: Header, table: str, settings: FileSettings) -> InputError:
    """The error for a header that lacks columns."""
    cells = [cell for cell in header.cells if cell]
    name, setting = header.missing[0], setting_name(table, "columns")
    found = f"Its columns are: {listed(cells, most=40)}." if cells else "It has no header row."
    if settings.columns.get(name):
        theirs = settings.columns[name]
        return InputError(
            f"{place} has no column {quoted(theirs)}, which {setting} gives for {name}. "
            f"{found}{suggestion(theirs, cells)}"
        )
    advice = f'Say which it is with {setting} = {{ {name} = "HEADER" }}'
    if name == "quantity" and any(map(looks_like_date, cells)):
        advice = 'For a column per date, set orders.layout = "wide"'
    elif name == "quantity":
        advice += ", or give every row one with orders.defaults = { quantity = 1 }"
    return InputError(f"{place} has no column for {' or '.join(header.missing)}. {found} {advice}.")
