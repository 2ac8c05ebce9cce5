"""JSON: a list of records, an object that holds such lists, one record a line, or GeoJSON."""

import json
from dataclasses import replace
from functools import partial
from typing import Any

from tasks.common.errors import InputError
from tasks.ingest.formats.encoding import to_utf8
from tasks.ingest.formats.grid import Grid, Sheets, grid_of_columns
from tasks.ingest.formats.shapes import from_geojson, with_points
from tasks.ingest.limits import MAX_CELLS, check_limit

Record = dict[str, Any]

_FEATURE_KEYS = ("type", "geometry", "properties", "bbox")
_PLACE_KEYS = ("lat", "latitude", "lon", "lng", "long", "longitude")


def open_json(raw: bytes, file_name: str, encoding: str | None) -> Sheets:
    data, guesses = to_utf8(raw, file_name, encoding)
    document = _parse(data.decode(), file_name)
    if isinstance(document, dict) and document.get("type") == "Feature":
        document = [document]
    if isinstance(document, dict) and _is_records(document.get("features")):
        return {"": partial(_grid, document["features"], file_name, _declared_crs(document), guesses)}
    lists = _record_lists(document)
    if isinstance(document, dict) and "" not in lists:
        lists = lists | _objects(document)
    if not lists:
        raise InputError(f'{file_name} holds no list of records, such as [{{"id": "A", "lat": 41.0}}].')
    return {name: partial(_grid, records, file_name, None, guesses) for name, records in lists.items()}


def _parse(text: str, file_name: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        fault = f"{file_name} is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}."
        if error.msg != "Extra data":
            raise InputError(fault) from None
    records = []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            records.append(json.loads(line) if line.strip() else {})
        except json.JSONDecodeError as error:
            raise InputError(f"{file_name} is not valid JSON: {error.msg} at line {number}.") from None
    return records


def _is_records(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict | None) for item in value)


def _record_lists(document: Any) -> dict[str, list[Record]]:
    if _is_records(document):
        return {"": document}
    if not isinstance(document, dict):
        return {}
    if lists := {name: value for name, value in document.items() if _is_records(value)}:
        return lists
    if isinstance(document.get("data"), dict):  # the envelope of many web services
        return _record_lists(document["data"])
    if all(isinstance(column, dict) and all(map(str.isdecimal, column)) for column in document.values()):
        rows = dict.fromkeys(row for column in document.values() for row in column)  # as pandas writes
        return {"": [{name: column.get(row) for name, column in document.items()} for row in rows]}
    return {} if any(isinstance(value, list | dict) for value in document.values()) else {"": [document]}


def is_object(sheet: str) -> bool:
    """Whether the sheet is a single object of a JSON file, and so a table of one row."""
    return sheet.startswith("{") and sheet.endswith("}")


def _objects(document: Record) -> dict[str, list[Record]]:
    """Each object in the document, and its own plain fields as `{top}`."""
    fields = {name: value for name, value in document.items() if not isinstance(value, list)}
    objects = {f"{{{name}}}": [value] for name, value in fields.items() if isinstance(value, dict)}
    return objects | ({"{top}": [fields]} if len(fields) > len(objects) else {})


def _declared_crs(document: Record) -> str | None:
    match document:
        case {"crs": {"properties": {"name": str(name)}}}:
            return name
        case {"crs": {"type": "EPSG", "properties": {"code": code}}}:  # an older form
            return f"EPSG:{code}"
    return None


def _grid(items: list[Record], file_name: str, crs: str | None, guesses: tuple[str, ...]) -> Grid:
    items = [item or {} for item in items]
    is_geodata = any(isinstance(item.get("geometry"), dict) or "properties" in item for item in items)
    records = [_flat(item) for item in items]
    names = dict.fromkeys(name for record in records for name in record)
    advice = "Give each record the same few fields."
    check_limit(file_name, len(names) * len(records), MAX_CELLS, "cells", advice)
    columns = [[name, *(record.get(name) for record in records)] for name in names]
    grid = replace(grid_of_columns(columns or [[""] * (len(records) + 1)], first_row=0), guesses=guesses)
    if not is_geodata:
        return grid
    return with_points(grid, from_geojson([item.get("geometry") for item in items]), crs)


def _flat(item: Record) -> Record:
    """A record's fields, with those of the objects in it, such as a feature's properties, beside them."""
    fields = {name: value for name, value in item.items() if not isinstance(value, dict)}
    if item.get("type") == "Feature":
        fields = {name: value for name, value in fields.items() if name not in _FEATURE_KEYS}
    for name, inner in item.items():
        if isinstance(inner, dict) and name == "properties":
            fields |= {key: value for key, value in inner.items() if value is not None or key not in fields}
        elif isinstance(inner, dict) and name != "geometry":
            fields |= {key if key.lower() in _PLACE_KEYS else f"{name}.{key}": inner[key] for key in inner}
    return fields
