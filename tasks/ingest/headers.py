"""Find a grid's header row, and our columns in it."""

import re
from dataclasses import dataclass

from tasks.errors import InputError
from tasks.ingest.files import layout_of, setting_name
from tasks.ingest.formats.grid import Grid
from tasks.ingest.names import GEOMETRY_X, GEOMETRY_Y, header_key
from tasks.ingest.values.calendar import looks_like_date
from tasks.ingest.wording import listed, quoted, suggestion
from tasks.settings.model import FileSettings

_SEARCHED_ROWS = 100
_UNIT_NOTE = re.compile(r"\s*[(\[].*[)\]]\s*$")
_OTHER_TIME_UNIT = re.compile(r"[(\[]\s*(s|secs?|seconds|h|hrs?|hours)\s*[)\]]", re.IGNORECASE)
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


def find_header(grid: Grid, table: str, settings: FileSettings) -> Header:
    """The first row that has all the needed columns, or else the one that comes nearest."""
    top = grid.text.iloc[: 1 if 0 in grid.text.index[:1] else _SEARCHED_ROWS]
    best = _read_header(0, [], table, settings)
    for number, cells in zip(top.index, top.to_numpy().tolist(), strict=True):
        header = _read_header(number, [cell.strip() for cell in cells], table, settings)
        if _merit(header) > _merit(best):
            best = header
        if not best.missing and sum(map(bool, best.cells)) > 1:
            break
    return best


def _merit(header: Header) -> tuple[int, int, bool]:
    return -len(header.missing), len(header.positions), sum(map(bool, header.cells)) > 1


def find_column(cells: list[str], header: str) -> int | None:
    """The position of a header that the settings name, spelled exactly or nearly so."""
    if header in cells:
        return cells.index(header)
    keys = [header_key(cell) for cell in cells]
    return keys.index(header_key(header)) if header_key(header) in keys else None


def _read_header(number: int, cells: list[str], table: str, settings: FileSettings) -> Header:
    layout = layout_of(table, settings)
    found = {name: find_column(cells, header) for name, header in settings.columns.items()}
    positions = {name: position for name, position in found.items() if position is not None}
    if "lat" in layout.needed and GEOMETRY_X in cells and not {"lat", "lon"} & set(found):
        positions |= {"lon": cells.index(GEOMETRY_X), "lat": cells.index(GEOMETRY_Y)}
    wanted = {name: keys for name, keys in layout.names.items() if name not in found | positions}
    if "customer_id" in found:
        wanted.pop("dealer_id", None)
    guesses = _recognise(cells, wanted, positions)
    guesses += _fall_back(cells, table, positions, wanted)
    given = set(positions) | set(getattr(settings, "defaults", {}))
    missing = [name for name in found if name not in positions]
    missing += [name for name in layout.needed if not {name, _STANDS_IN.get(name)} & (given | set(missing))]
    return Header(number, cells, positions, missing, guesses)


def _recognise(cells: list[str], wanted: dict[str, tuple[str, ...]], positions: dict[str, int]) -> list[str]:
    """Add to `positions` the columns that go by a usual name, and return what was guessed."""
    by_key: dict[str, int] = {}
    for position, cell in enumerate(cells):
        by_key.setdefault(header_key(cell), position)
    for position, cell in enumerate(cells):
        if not _OTHER_TIME_UNIT.search(cell) or "duration" in wanted:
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


def missing_columns(place: str, header: Header, table: str, settings: FileSettings) -> InputError:
    """The error for a header that lacks columns."""
    cells = [cell for cell in header.cells if cell]
    name, setting = header.missing[0], setting_name(table, "columns")
    found = f"Its columns are: {listed(cells, most=40)}." if cells else "It has no header row."
    if name in settings.columns:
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
