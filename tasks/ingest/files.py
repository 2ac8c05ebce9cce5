"""Refuse what is wrong with a table's files and settings before any is read."""

import codecs

from tasks.common.errors import InputError
from tasks.common.wording import quoted, suggestion
from tasks.ingest.names import LAYOUTS, Layout
from tasks.ingest.sources.finding import check_source, setting_name
from tasks.settings.model import Settings
from tasks.settings.tables import FileSettings

TABLES = ("depots", "dealers", "customers", "products", "vehicles", "bans", "hours", "orders", "routes")


def check_files(settings: Settings) -> None:
    """Refuse missing files, unknown formats and unknown names among the settings of each input file."""
    files = {name: getattr(settings, name) for name in TABLES}
    if settings.network.source == "matrix":
        files |= {"distances": settings.network.distances, "durations": settings.network.durations}
    for name, file in files.items():
        if file:
            check_file(name, file)


def check_file(table: str, settings: FileSettings) -> None:
    check_source(table, settings)
    known = layout_of(table, settings).names
    for group in ("columns", "defaults", "units"):
        for name in getattr(settings, group, {}):
            if name not in known:
                raise InputError(
                    f"{setting_name(table, group)} names {quoted(name)}, which is none of our columns: "
                    f"{', '.join(known)}.{suggestion(name, known)}"
                    + (' Write ours = "theirs".' if group == "columns" else "")
                )
    try:
        codecs.encode("", settings.encoding or "utf-8")
        b"\0\0\0\0".decode(settings.encoding or "utf-8")
    except (LookupError, ValueError, TypeError):
        raise InputError(
            f"{setting_name(table, 'encoding')} is {quoted(settings.encoding)}, which is no known encoding. "
            'Usual ones are "utf-8", "utf-16", "cp1252" and "cp1254".'
        ) from None


def layout_of(table: str, settings: FileSettings) -> Layout:
    return LAYOUTS["wide orders" if is_wide(settings) else table]


def features_of(settings: Settings) -> frozenset[str]:
    """The features that are on, of those that have columns of their own."""
    states = {
        "timetable": settings.timetable,
        "carrier": settings.carrier,
        "returns": settings.plan.returns != "none",
    }
    return frozenset(feature for feature, is_on in states.items() if is_on)


def is_wide(settings: FileSettings) -> bool:
    return getattr(settings, "layout", None) == "wide"
