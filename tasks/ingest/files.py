"""Refuse what is wrong with a table's files and settings before any is read."""

import codecs

from tasks.common.errors import InputError
from tasks.common.wording import quoted, suggestion
from tasks.ingest.names import LAYOUTS, Layout
from tasks.ingest.sources.finding import check_source, setting_name
from tasks.settings.model import Settings
from tasks.settings.tables import FileSettings, OrderSettings

TABLES = (
    "depots",
    "dealers",
    "customers",
    "products",
    "vehicles",
    "bans",
    "hours",
    "orders",
    "returns",
    "routes",
)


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
    layout = layout_of(table, settings)
    known = layout.names
    for group in ("columns", "defaults", "units"):
        for name in getattr(settings, group, {}):
            is_set_aside = group == "columns" and name in layout.unread and not settings.columns[name]
            if name not in known and not is_set_aside:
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
    return LAYOUTS[
        f"{settings.layout} orders" if isinstance(settings, OrderSettings) and settings.is_wide else table
    ]


def features_of(settings: Settings) -> frozenset[str]:
    """The features that are on, of those that have columns of their own."""
    states = {
        "timetable": settings.timetable,
        "carrier": settings.carrier,
        "returns": settings.plan.returns != "none",
    }
    return frozenset(feature for feature, is_on in states.items() if is_on)
