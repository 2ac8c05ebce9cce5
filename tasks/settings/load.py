"""Read `milkrun.toml`, lay the overrides over it, and validate the result."""

import os
import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar
from urllib.parse import quote, unquote

from pydantic import ValidationError

from tasks.common.addresses import is_url, without_urls
from tasks.common.errors import InputError
from tasks.settings.explain import explain
from tasks.settings.model import Settings
from tasks.settings.operations import Audience
from tasks.settings.overrides import Tree, apply_override, revealed
from tasks.settings.search import SolverSettings
from tasks.settings.section import Section

FILE_NAME = "milkrun.toml"
_RELATIVE_SQLITE = re.compile(r"(sqlite(?:\+\w+)?:///)(?!/|file:|\$\{)([^?]+)(.*)")

Model = TypeVar("Model", bound=Section)


class _SolverOnly(Section):
    solver: SolverSettings = SolverSettings()


def settings_file(project: Path | str) -> Path:
    """The settings file that `project` is or holds."""
    given = _absolute(str(project), Path.cwd())
    path = given / FILE_NAME if given.is_dir() else given
    if not path.is_file():
        raise InputError(
            f"There is no settings file at {path}. "
            "Point --project at one, or start a project with `milkrun init DIR`."
        )
    return path


def load_settings(project: Path | str, overrides: Sequence[str] = ()) -> Settings:
    """The project's settings. Each override is `KEY=VALUE`."""
    path = settings_file(project)
    tree = {"warehouse": "warehouse"} | _read_toml(path)
    _anchor_paths(tree, path.parent)
    settings = _validated(Settings, tree, overrides, path.name)
    if not (settings.dealers or settings.customers):
        raise InputError(f"{path.name}: add a [dealers] or a [customers] table, to say where orders go.")
    if not (settings.fleet.capacity or settings.vehicles):
        raise InputError(f"{path.name}: fleet.capacity is missing. Give it, or a [vehicles] table.")
    return settings


def load_audience(project: Path | str) -> Audience:
    """Whom to tell that the other settings are wrong; nobody, if that cannot be read either."""
    try:
        return Audience.model_validate(_read_toml(settings_file(project)))
    except (InputError, ValidationError):
        return Audience()


def load_solver_settings(overrides: Sequence[str]) -> SolverSettings:
    """The solver's settings where there is no project."""
    return _validated(_SolverOnly, {}, overrides, "Settings").solver


def _validated(model: type[Model], tree: Tree, overrides: Sequence[str], source: str) -> Model:
    for override in overrides:
        apply_override(tree, revealed(override))
    _anchor_paths(tree, Path.cwd())
    _drop_idle_routes(tree, overrides)
    try:
        return model.model_validate(tree)
    except ValidationError as error:
        source += " with --set" if overrides else ""
        raise InputError("\n".join(f"{source}: {line}" for line in explain(error, model))) from None


def _drop_idle_routes(tree: Tree, overrides: Sequence[str]) -> None:
    """A `[routes]` table with no source only says how to read the file that `--routes` may name."""
    if isinstance(routes := tree.get("routes"), dict) and not routes.keys() & {
        "path",
        "url",
        "query",
        "table",
    }:
        if "routes.fill=true" in overrides:
            raise InputError("--fill fits orders into given routes, so it needs --routes FILE.")
        del tree["routes"]


def _read_toml(path: Path) -> Tree:
    try:
        raw = path.read_bytes()
        return tomllib.loads(raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Settings are TOML: save the file as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        is_escape = "'\\'" in str(error) or "hex value" in str(error)
        advice = " Write a path with forward slashes, or in 'single quotes'." if is_escape else ""
        raise InputError(f"{path} is not valid TOML: {error}.{advice}") from None


def _anchor_paths(tree: Tree, folder: Path) -> None:
    """Make the paths that are still text absolute."""
    for key, value in tree.items():
        if isinstance(value, dict) and key not in ("columns", "keep", "defaults", "storage"):
            _anchor_paths(value, folder)
        elif not isinstance(value, str):
            continue
        elif key == "warehouse" and "://" in value:
            raise InputError(f"warehouse should be a folder on this machine, but is {without_urls(value)}")
        elif key == "warehouse" or (key == "path" and not is_url(value)):
            tree[key] = _absolute(value, folder)
        elif key == "url" and (relative := _RELATIVE_SQLITE.fullmatch(value)):
            tree[key] = (
                f"{relative[1]}{quote(_absolute(unquote(relative[2]), folder).as_posix())}{relative[3]}"
            )


def _absolute(text: str, folder: Path) -> Path:
    if not text.strip() or "\0" in text:
        raise InputError(f"{text!r} is not a path.")
    return Path(os.path.normpath(folder / os.path.expanduser(text)))  # noqa: PTH111 (Path's raises on `~$x`)
