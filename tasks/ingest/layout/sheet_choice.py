"""Which sheet or layer of a file holds a table."""

from collections.abc import Callable

from tasks.common.errors import InputError
from tasks.common.wording import listed, quoted, suggestion
from tasks.ingest.formats.grid import Grid, Sheets
from tasks.ingest.formats.jsonfile import is_object
from tasks.ingest.header_words import header_key
from tasks.ingest.layout.header import find_column
from tasks.ingest.sources.finding import setting_name
from tasks.settings.tables import FileSettings

_NO_DEPOTS = (
    "deliveries",
    "orders",
    "customers",
    "clients",
    "dealers",
    "stops",
    "jobs",
    "shipments",
    "visits",
)


def choose_sheet(
    sheets: Sheets, file_name: str, name: str, settings: FileSettings, fits: Callable[[Grid], bool]
) -> str:
    """The sheet that the settings name, else the one named after the table, else the only one that fits."""
    names, setting = list(sheets), setting_name(name, "sheet")
    if settings.sheet and names != [""]:
        position = find_column(names, settings.sheet)
        if position is None:
            raise InputError(
                f"{file_name} has no sheet or layer {quoted(settings.sheet)}, which {setting} names. "
                f"It has: {listed(names)}.{suggestion(settings.sheet, names)}"
            )
        return names[position]
    namesakes = [sheet for sheet in names if header_key(sheet) in (name, name.removesuffix("s"))]
    namesakes = [sheet for sheet in namesakes if not is_object(sheet)] or [
        sheet for sheet in namesakes if name == "depots" or fits(sheets[sheet]())
    ]
    every_name, names = names, [sheet for sheet in names if not is_object(sheet)] or names
    if len(names) == 1 and not namesakes:
        namesakes = names
    candidates = namesakes or [sheet for sheet in names if fits(sheets[sheet]())]
    candidates = candidates or [sheet for sheet in names if not sheets[sheet]().text.empty]
    is_sifted = settings.columns or getattr(settings, "keep", None)
    if len(candidates) != 1 or (
        name == "depots" and not is_sifted and header_key(candidates[0]) in _NO_DEPOTS
    ):
        raise InputError(
            f"{file_name} has the sheets or layers {listed(every_name)}. Say which to read with {setting}."
        )
    return candidates[0]
