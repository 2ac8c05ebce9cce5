"""Find a grid's header row, and our columns in it."""

from collections.abc import Set
from dataclasses import dataclass, field
from functools import partial

from tasks.common.wording import listed, quoted
from tasks.ingest.files import layout_of
from tasks.ingest.formats.grid import Grid
from tasks.ingest.header_words import UNIT_NOTE, header_key
from tasks.ingest.layout.header import Header, find_column, top_rows
from tasks.ingest.layout.tiers import with_second_row
from tasks.ingest.names import GEOMETRY_X, GEOMETRY_Y, ORDER_TABLES, Layout
from tasks.ingest.usual_headers import CUSTOMER_HEADERS, LOCATION_HEADERS
from tasks.ingest.values.calendar import looks_like_date
from tasks.settings.tables import FileSettings, TableSettings

_CONVINCING = 3  # a title such as "Customer: all" has one or two of our names, but not this many
# A column that will do in place of one that is needed.
_STAND_INS = {
    **{table: {"customer_id": "dealer_id", "pickup": "quantity"} for table in ORDER_TABLES},
    "bans": {"product_id": "dealer_id"},
    "routes": dict.fromkeys(["customer_id", "order_id", "order_ids"], "dealer_id"),
}


def find_header(grid: Grid, table: str, settings: FileSettings, features: Set[str] = frozenset()) -> Header:
    """The first of the top rows that has the most of our columns."""
    layout = layout_in_use(table, settings, features)
    read = partial(_read_header, table=table, settings=settings, layout=layout)
    best, rows = read(0, []), top_rows(grid)
    for number, cells in rows.items():
        best = max(best, read(number, cells), key=_merit)
        if not best.missing and len(best.positions) >= _CONVINCING:
            break
    if not isinstance(settings, TableSettings) or getattr(settings, "layout", None) == "wide":
        return best
    keys = {key for keys in layout.names.values() for key in keys} | set(
        map(header_key, settings.columns.values())
    )
    return with_second_row(best, rows, keys, read)


def layout_in_use(table: str, settings: FileSettings, features: Set[str]) -> Layout:
    named = {*filter(settings.columns.get, settings.columns), *getattr(settings, "defaults", {})}
    return layout_of(table, settings).under(features, named | set(getattr(settings, "header", [])))


def _merit(header: Header) -> tuple[int, int, int]:
    return -len(header.missing), len(header.positions), min(sum(map(bool, header.cells)), 2)


def _read_header(number: int, cells: list[str], table: str, settings: FileSettings, layout: Layout) -> Header:
    """The row as a header: the columns that the settings name come first, and then those that we know."""
    defaults = getattr(settings, "defaults", {})
    named = {name: find_column(cells, header) for name, header in settings.columns.items() if header}
    positions = {name: position for name, position in named.items() if position is not None}
    wanted = {
        name: keys for name, keys in layout.names.items() if name not in {*settings.columns, *layout.features}
    }
    if "customer_id" in named:
        wanted.pop("dealer_id", None)
    if named.keys() & {"dealer_id", "customer_id"}:
        wanted.pop("ship_to", None)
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
    if table in ORDER_TABLES and "dealer_id" in wanted:
        search.take_id_as_dealer()
        if settings.is_wide:
            search.take_pivot_labels()
    if table in (*ORDER_TABLES, "routes") and "customer_id" in wanted:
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
                by_key.setdefault(header_key(UNIT_NOTE.sub("", cell)), position)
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
