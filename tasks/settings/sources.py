"""Where an input comes from: files, here or behind a URL, or a database."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, PlainSerializer, PlainValidator, model_validator

from tasks.common.addresses import is_url, shown
from tasks.settings.section import Section


def _as_location(value: Any) -> Path | str:
    if not isinstance(value, str | Path):
        raise ValueError("should be a path")
    return value if isinstance(value, str) and is_url(value) else Path(value)


def _for_show(location: Path | str) -> str:
    return shown(location) if isinstance(location, str) else str(location)


# A run stores its settings where every analyst can read them.
Url = Annotated[str, Field(min_length=1), PlainSerializer(shown)]
Location = Annotated[Path | str, PlainValidator(_as_location), PlainSerializer(_for_show)]


class SourceSettings(Section):
    path: Location | None = Field(default=None, repr=False)
    """A `Path` on this machine, or the text of a URL."""
    storage: dict[str, Any] = Field(default={}, exclude=True, repr=False)
    url: Url | None = Field(default=None, repr=False)
    query: str | None = None
    table: str | None = None

    @property
    def is_one_piece(self) -> bool:
        """False for a glob."""
        if isinstance(self.path, Path):
            return self.path.is_file()
        return not any(mark in shown(self.path or "") for mark in "*?[")

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.path is None) == (self.url is None):
            raise ValueError("needs either a path, or the url of a database")
        if self.url and bool(self.query) == bool(self.table):
            raise ValueError("has a url, which needs either a query or a table. A file's URL goes in path")
        if self.path and (self.query or self.table):
            raise ValueError("has a query or a table, which needs the url of a database in place of path")
        if self.storage and not isinstance(self.path, str):
            raise ValueError('has storage, which needs a URL as its path, such as "s3://bucket/orders.csv"')
        return self
