"""Routes that come from a file."""

from collections.abc import Sequence
from os import PathLike

from tasks.settings.overrides import as_overrides
from tasks.settings.tables import TableSettings


class RouteSettings(TableSettings):
    fill: bool = False


def with_routes(
    overrides: Sequence[str] | None, routes: str | PathLike[str] | None, *, fill: bool = False
) -> list[str]:
    """The overrides, with those that `--routes` and `--fill` stand for."""
    flags = {"routes.path": routes, "routes.fill": fill or None}
    return [
        *(overrides or ()),
        *as_overrides({key: value for key, value in flags.items() if value is not None}),
    ]
