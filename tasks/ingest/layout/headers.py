"""Find a grid's header row, and our columns in it."""

import re
from collections.abc import Set
from dataclasses import dataclass, field

from tasks.common.errors import InputError
from tasks.common.wording import listed, quoted, suggestion
from tasks.ingest.files import is_wide, layout_of
from tasks.ingest.formats.grid import Grid
from tasks.ingest.names import CUSTOMER_HEADERS, GEOMETRY_X, GEOMETRY_Y, LOCATION_HEADERS, header_key
from tasks.ingest.sources.finding import setting_name
from tasks.ingest.values.calendar import looks_like_date
from tasks.settings.tables import FileSettings

_SEARCHED_ROWS, _SEARCHED_CELLS = 100, 10_000
_CONVINCING = 3  # a title such as "Customer: all" has one or two of our names, but not this many
# A column that will do in place of one that is needed.
_STAND_INS = {
    "orders": {"customer_id": "dealer_id", "pickup": "quantity"},
    "bans": {"product_id": "dealer_id"},
    "routes": dict.fromkeys(["customer_id", "order_id", "order_ids"], "dealer_id"),
}
_UNIT_NOTE = re.compile(r"\s*[(\[].*[)\]]\s*$")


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


def find_header(grid: Grid, table: str, settings: FileSettings, features: Set[str] = frozenset()) -> Header:
    """The first of the top rows that has the most of our columns."""
    best = _read_header(0, [], table, settings, features)
    for number, cells in top_rows(grid).items():
        header = _read_header(number, cells, table, settings, features)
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


def _read_header(
    number: int, cells: list[str], table: str, settings: FileSettings, features: Set[str]
) -> Header:
    """The row as a header: the columns that the settings name come first, and then those that we know."""
    defaults = getattr(settings, "defaults", {})
    layout = layout_of(table, settings).under(
        features, {*filter(settings.columns.get, settings.columns), *defaults}
    )
    named = {name: find_column(cells, header) for name, header in settings.columns.items() if header}
    positions = {name: position for name, position in named.items() if position is not None}
    wanted = {
        name: keys for name, keys in layout.names.items() if name not in {*settings.columns, *layout.features}
    }
    if "customer_id" in named:
        wanted.pop("dealer_id", None)
    search = _Search(cells, positions)
    needs_location = "lat" in wanted and "lon" in wanted
    if needs_location:
        search.take_geometry()
    if table == "vehicles" and "truck_id" in wanted:
        search.take_usual({"truck_id": wanted["truck_id"]})
    search.take_usual(wanted)
    if table == "vehicles":
        search.share("vehicle_type", "truck_id", wanted)
    search.share("due", "date", wanted)
    if needs_location:
        search.take_location()
    if table == "orders" and "dealer_id" in wanted:
        search.take_id_as_dealer()
        if is_wide(settings):
            search.take_pivot_labels()
    if table in ("orders", "routes") and "customer_id" in wanted:
        search.take_customer()
    given = {*positions, *named, *defaults}
    given |= {needed for other, needed in _STAND_INS.get(table, {}).items() if other in given}
    missing = [name for name in named if name not in positions]
    missing += [name for name in layout.needed if name not in given]
    return Header(number, cells, positions, missing, search.guesses)


@dataclass
class _Search:
    """The search for our columns in one row. Each step adds to `positions`, and notes any choice it made."""

    cells: list[str]
    positions: dict[str, int]
    guesses: list[str] = field(default_factory=list)

    def take_geometry(self) -> None:
        if GEOMETRY_X in self.cells and GEOMETRY_Y in self.cells:
            self.positions.update(lon=self.cells.index(GEOMETRY_X), lat=self.cells.index(GEOMETRY_Y))
            self.guesses.append("The locations are the file's geometry.")

    def take_usual(self, wanted: dict[str, tuple[str, ...]]) -> None:
        """The columns that go by one of their usual headers. It is a guess only where another would do."""
        by_key = self._by_key({key for keys in wanted.values() for key in keys})
        fitting = {name: [by_key[key] for key in keys if key in by_key] for name, keys in wanted.items()}
        fitting = {name: found for name, found in fitting.items() if name not in self.positions}
        for name, found in fitting.items():
            if free := self._free(found):
                self.positions[name] = free[0]
        for name, found in fitting.items():
            if rivals := [self.cells[position] for position in self._free(found)]:
                self.guesses.append(
                    f"Took {quoted(self._header_of(name))} as {name}, rather than {listed(rivals)}."
                )

    def share(self, name: str, other: str, wanted: dict[str, tuple[str, ...]]) -> None:
        """One column is both, as `Due date` is an order's date and its last day."""
        if name not in self.positions and header_key(self._header_of(other)) in wanted.get(name, ()):
            self.positions[name] = self.positions[other]
        elif name == "vehicle_type" and name in wanted and other in self.positions:
            self.positions.setdefault(name, self.positions[other])

    def _free(self, positions: list[int]) -> list[int]:
        return [position for position in dict.fromkeys(positions) if position not in self.positions.values()]

    def _by_key(self, usual_keys: set[str]) -> dict[str, int]:
        """Each header's position by its key, and also by its key without a note in brackets."""
        by_key: dict[str, int] = {}
        for position, cell in enumerate(self.cells):
            by_key.setdefault(header_key(cell), position)
        for position, cell in enumerate(self.cells):
            if header_key(cell) not in usual_keys:  # `Capacity (m3)` is a volume, whatever `Capacity` is
                by_key.setdefault(header_key(_UNIT_NOTE.sub("", cell)), position)
        return by_key

    def take_location(self) -> None:
        """One column for both, if there is neither `lat` nor `lon`."""
        if "lat" in self.positions or "lon" in self.positions:
            return
        keys = [header_key(cell) for cell in self.cells]
        position = next((keys.index(key) for key in LOCATION_HEADERS if key in keys), None)
        if position is not None:
            self.positions.update(lat=position, lon=position)

    def take_id_as_dealer(self) -> None:
        """In orders, a plain `id` is the order's, unless no other column could be the dealer."""
        has_dealer = "dealer_id" in self.positions or "customer_id" in self.positions
        is_all_taken = sum(map(bool, self.cells)) == len(self.positions)
        if is_all_taken and not has_dealer and header_key(self._header_of("order_id")) == "id":
            self.positions["dealer_id"] = self.positions.pop("order_id")
            self.guesses.append("There is no other column for the dealer, so the id is the dealer's.")

    def take_pivot_labels(self) -> None:
        cells = self.cells
        if not self.positions and len(cells) > 1 and not cells[0] and looks_like_date(cells[1]):
            self.positions["dealer_id"] = 0
            self.guesses.append("Took the first column, which has no header, as dealer_id.")

    def take_customer(self) -> None:
        """`Customer` is the dealer's column, unless there is a `Dealer` beside it."""
        if "dealer" in header_key(self._header_of("dealer_id")):
            self.take_usual({"customer_id": CUSTOMER_HEADERS})

    def _header_of(self, name: str) -> str:
        return self.cells[self.positions[name]] if name in self.positions else ""


def missing_columns(place: str, header: Header, table: str, settings: FileSettings) -> InputError:
    """The error for a header that lacks columns."""
    cells = [cell for cell in header.cells if cell not in ("", GEOMETRY_X, GEOMETRY_Y)]
    name, setting = header.missing[0], setting_name(table, "columns")
    found = f"Its columns are: {listed(cells, most=40)}." if cells else "It has no header row."
    if settings.columns.get(name):
        theirs = settings.columns[name]
        return InputError(
            f"{place} has no column {quoted(theirs)}, which {setting} gives for {name}. "
            f"{found}{suggestion(theirs, cells)}"
        )
    advice = f'Say which it is with {setting} = {{ {name} = "HEADER" }}'
    if header.missing[:2] == ["lat", "lon"]:
        advice = f'Name them with {setting} = {{ lat = "HEADER", lon = "HEADER" }}; one column may hold both'
    elif name == "quantity" and any(map(looks_like_date, cells)):
        advice = 'For a column per date, set orders.layout = "wide"'
    elif name == "quantity":
        advice += ", or give every row one with orders.defaults = { quantity = 1 }"
    return InputError(f"{place} has no column for {' or '.join(header.missing)}. {found} {advice}.")
