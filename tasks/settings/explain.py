"""Turn pydantic's findings into sentences about settings."""

import dataclasses
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from tasks.common.addresses import without_urls

_SECRET_KEYS = {"url", "urls", "storage", "alerts", "mirror"}
_UNKNOWN_KEY = ("extra_forbidden", "unexpected_keyword_argument")
_NOT_A_TABLE = ("model_type", "dataclass_type", "dict_type")


def explain(error: ValidationError, model: type[BaseModel]) -> list[str]:
    """A sentence for each fault; unknown keys come first, since they often cause the others."""
    faults = sorted(error.errors(), key=lambda fault: fault["type"] not in _UNKNOWN_KEY)
    return [_sentence(fault, model) for fault in faults]


def _sentence(fault: Mapping[str, Any], model: type[BaseModel]) -> str:
    key = ".".join(str(part) for part in fault["loc"] if part != "[key]")
    if fault["type"] in _UNKNOWN_KEY:
        return f"{key} is not a setting. {_suggestion(key, list(dotted_keys(model)))}"
    if fault["type"] == "missing":
        return f"{key} is missing."
    is_secret = _SECRET_KEYS & {*fault["loc"][-1:], *fault["loc"][1:]}
    found = "" if is_secret else f" (found {without_urls(repr(str(fault['input'])))})"
    if fault["type"] in _NOT_A_TABLE:
        return f"{key} should be a table of settings{found}."
    if fault["type"] == "path_type":
        return f"{key} should be a path{found}."
    demand = fault["msg"].removeprefix("Value error, ").removeprefix("Input ").rstrip(".")
    if isinstance(fault["input"], dict):
        return f"[{key}] {demand}."
    return f"{key} {demand}{found}."


def _suggestion(key: str, known: list[str]) -> str:
    """The nearest key in the same table, else the same name in another, else what the table has."""
    table, _, name = key.rpartition(".")
    siblings = {other.rpartition(".")[2]: other for other in known if other.rpartition(".")[0] == table}
    near = [siblings[match] for match in get_close_matches(name.lower(), siblings, n=1)]
    near += [other for other in known if other.rpartition(".")[2] == name]
    return f"Did you mean {near[0]}?" if near else f"The settings there are: {', '.join(siblings)}."


def dotted_keys(kind: Any, prefix: str = "") -> Iterator[str]:
    """Every dotted key below a model or a dataclass."""
    fields: dict[str, Any] = {}
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        fields = {field.alias or name: field.annotation for name, field in kind.model_fields.items()}
    elif dataclasses.is_dataclass(kind):
        fields = {field.name: field.type for field in dataclasses.fields(kind)}
    for name, annotation in fields.items():
        yield prefix + name
        for option in get_args(annotation) or (annotation,):
            yield from dotted_keys(option, f"{prefix}{name}.")
