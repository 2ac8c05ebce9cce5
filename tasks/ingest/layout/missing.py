"""What to say about a header that lacks a column. Following the advice must never lose data."""

from tasks.common.errors import InputError
from tasks.common.wording import listed, quoted, suggestion
from tasks.ingest.files import layout_of
from tasks.ingest.formats.grid import Grid
from tasks.ingest.layout.contents import holds_numbers
from tasks.ingest.layout.header import Header, top_rows
from tasks.ingest.layout.tiers import lacks_header
from tasks.ingest.names import GEOMETRY_X, GEOMETRY_Y, ORDER_TABLES
from tasks.ingest.sources.finding import setting_name
from tasks.ingest.values.calendar import looks_like_date
from tasks.settings.tables import FileSettings, TableSettings


def missing_columns(place: str, grid: Grid, header: Header, table: str, settings: FileSettings) -> InputError:
    cells = [cell for cell in header.cells if cell not in ("", GEOMETRY_X, GEOMETRY_Y)]
    name, setting = header.missing[0], setting_name(table, "columns")
    found = f"Its columns are: {listed(cells, most=40)}." if cells else "It has no header row."
    if isinstance(settings, TableSettings) and not header.positions and lacks_header(top_rows(grid)):
        return no_header(place, grid, table, settings)
    if theirs := settings.columns.get(name):
        return InputError(
            f"{place} has no column {quoted(theirs)}, which {setting} gives for {name}. "
            f"{found}{suggestion(theirs, cells)}"
        )
    advice = f'Say which it is with {setting} = {{ {name} = "HEADER" }}.'
    if header.missing[:2] == ["lat", "lon"]:
        advice = f'Name them with {setting} = {{ lat = "HEADER", lon = "HEADER" }}; one column may hold both.'
    elif "quantity" in header.missing and table in ORDER_TABLES:
        advice = _on_quantity(grid, header, table, advice)
    elif name == "depot_id" and len(grid.text.loc[header.row_number + 1 :]) == 1:
        advice += ' Or give it one with depots.defaults = { depot_id = "main" }.'
    if isinstance(settings, TableSettings) and not header.positions and header.row_number:
        advice += (
            " If these are values and the file has no header, list its columns in "
            f"{setting_name(table, 'header')} instead."
        )
    return InputError(f"{place} has no column for {' or '.join(header.missing)}. {found} {advice}")


def no_header(place: str, grid: Grid, table: str, settings: FileSettings) -> InputError:
    first = next(filter(any, top_rows(grid).values()))
    names = ", ".join(f'"{name}"' for name in layout_of(table, settings).needed)
    setting = setting_name(table, "header")
    is_all = len(first) == len(layout_of(table, settings).needed)
    how = (
        f"{setting} = [{names}]"
        if is_all
        else f"{setting}, a list of {len(first)} names with {names} among them"
    )
    return InputError(
        f"{place} has no header row: it begins with the values {listed(first, most=8)}. Name its columns, in "
        f'their order, with {how}. Write "" for one that is not needed.'
    )


def _on_quantity(grid: Grid, header: Header, table: str, naming: str) -> str:
    layout = setting_name(table, "layout")
    near = [
        cells
        for number, cells in top_rows(grid).items()
        if header.row_number - 2 <= number <= header.row_number
    ]
    if any(map(looks_like_date, header.cells)) or any(sum(map(looks_like_date, cells)) > 1 for cells in near):
        return f'For a column per date, set {layout} = "wide".' + (
            "" if header.missing == ["quantity"] else f" {naming}"
        )
    numeric = [position for position in header.unused if holds_numbers(grid, header, position)]
    if len(numeric) > 1:
        return f'For a column per product, set {layout} = "products". Is only one the quantity? {naming}'
    if numeric:
        return naming
    return f"{naming} Or give every row one with {setting_name(table, 'defaults')} = {{ quantity = 1 }}."
