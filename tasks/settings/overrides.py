"""`KEY=VALUE`, which overrides one setting at any depth."""

import json
import tomllib
from collections.abc import Mapping, Sequence
from typing import Any

from tasks.common.errors import InputError

Tree = dict[str, Any]


def as_overrides(given: str | Sequence[str] | Mapping[str, Any]) -> list[str]:
    """Python callers may also give a mapping of dotted keys to values."""
    if isinstance(given, Mapping):
        return [f"{key}={_as_toml(value)}" for key, value in given.items()]
    return [given] if isinstance(given, str) else list(given)


def _as_toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_as_toml(key)} = {_as_toml(each)}" for key, each in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False, default=str)


def apply_override(tree: Tree, override: str) -> None:
    key, equals, text = override.partition("=")
    if not (equals and key.strip()):
        raise InputError(f"--set takes KEY=VALUE, such as fleet.capacity=40, but got {override!r}.")
    *parents, name = _key_parts(key.strip())
    for parent in parents:
        tree = tree.setdefault(parent, {})
        if not isinstance(tree, dict):
            raise InputError(f"--set {key}: {parent} is a single value, with no settings inside it.")
    value = _toml_or_text(text)
    is_path = name in ("warehouse", "path")
    tree[name] = text if is_path and not isinstance(value, str | list) else value


def _key_parts(key: str) -> list[str]:
    """The names in a dotted key, of which some may be quoted."""
    try:
        level: Any = tomllib.loads(f"{key} = 0")
    except tomllib.TOMLDecodeError:
        return key.split(".")
    parts = []
    while isinstance(level, dict) and level:
        name, level = level.popitem()
        parts.append(name)
    return parts or [key]


def _toml_or_text(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text
