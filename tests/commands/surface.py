"""The public surface as the code has it, and as `public_surface.txt` promises it.

`python -m tests.commands.surface` adds new names to that file, and never removes one.
"""

import dataclasses
import inspect
import re
import shlex
import tempfile
from pathlib import Path
from typing import Literal, get_args, get_origin

import typer
import yaml
from pydantic import BaseModel

import milkrun
from milkrun import deployments
from milkrun._cli.commands import app
from tasks.common.bundled_files import PREFECT_FILE
from tasks.ingest.files import TABLES
from tasks.ingest.names import LAYOUTS
from tasks.settings import Settings
from tasks.warehouse.store import Warehouse

PROMISES = Path(__file__).with_name("public_surface.txt")
HEADING = "# What releases promise, with defaults. `python -m tests.commands.surface` adds to it.\n"


def found():
    """The names of each group."""
    parts = (_commands(), _python(), _deployments(), _settings(Settings), _inputs(), _views())
    return {group: names for part in parts for group, names in part}


def promised():
    _, *pieces = re.split(r"^\[(.*)\]$", PROMISES.read_text("utf-8"), flags=re.MULTILINE)
    return dict(zip(pieces[::2], map(shlex.split, pieces[1::2]), strict=True))


def missing(names, among):
    return [
        f"{group}: {name}" for group in names for name in names[group] if name not in among.get(group, ())
    ]


def _commands():
    root = typer.main.get_command(app)
    yield "command milkrun", [*root.commands, *_flags(root)]
    for name, command in root.commands.items():
        yield f"command {name}", list(_flags(command))


def _flags(command):
    for place, parameter in enumerate(command.params, 1):
        if parameter.param_type_name == "argument":
            yield f"{place}:{parameter.metavar}"
        else:
            yield from parameter.opts


def _python():
    yield "python milkrun", milkrun.__all__
    yield "python milkrun.deployments", deployments.__all__
    yield "python read_project", list(_arguments(deployments.read_project))
    for name in milkrun.__all__:
        thing = getattr(milkrun, name)
        if inspect.isfunction(thing):
            yield f"python {name}", list(_arguments(thing))
        elif dataclasses.is_dataclass(thing):
            yield f"python {name}", [field.name for field in dataclasses.fields(thing)]
        else:
            yield f"python {name}", [f"is:{base.__name__}" for base in thing.__bases__]


def _arguments(function):
    """One that may be given by position has its place in front."""
    for place, parameter in enumerate(inspect.signature(function).parameters.values(), 1):
        prefix = "" if parameter.kind == parameter.KEYWORD_ONLY else f"{place}:"
        yield (
            prefix
            + parameter.name
            + ("" if parameter.default is parameter.empty else f"={parameter.default}")
        )


def _deployments():
    """As they are named in a project with no `name`, such as the sample."""
    values = deployments.read_project(str(PREFECT_FILE.with_name("data")))
    for deployment in yaml.safe_load(PREFECT_FILE.read_text("utf-8"))["deployments"]:
        flow = getattr(deployments, deployment["entrypoint"].removeprefix("milkrun.deployments:"))
        name = values[deployment["name"].strip("{ }").removeprefix("settings.")]
        yield f"deployment {flow.name}/{name}", list(_arguments(flow.fn))


def _settings(model, table=""):
    """A key, its default after `=`, and each of its choices after `:`."""
    if dataclasses.is_dataclass(model):
        fields = {field.name: (field.type, field.default) for field in dataclasses.fields(model)}
    else:
        fields = {f.alias or name: (f.annotation, f.default) for name, f in model.model_fields.items()}
    names, inner = [], []
    for key, (annotation, default) in fields.items():
        names.append(f"{key}={default}" if isinstance(default, str | int | float) else key)
        for kind in (annotation, *get_args(annotation)):
            if get_origin(kind) is Literal:
                names += [f"{key}:{choice}" for choice in get_args(kind)]
            elif dataclasses.is_dataclass(kind) or BaseModel in getattr(kind, "__mro__", ()):
                inner += _settings(kind, f"{table}.{key}".lstrip("."))
    return [(f"settings {table}".strip(), names), *inner]


def _inputs():
    for table in TABLES:
        yield f"input {table}", list(LAYOUTS[table].names)


def _views():
    """A column counts only if both schemas have it."""
    query = """
        select table_name, column_name from information_schema.columns
        where table_schema in ('main', 'history')
        group by all having count(*) = 2
        order by table_name, min(ordinal_position)
    """
    views = {}
    with tempfile.TemporaryDirectory() as folder, Warehouse.open(Path(folder), create=True).connect() as sql:
        for view, column in sql.execute(query).fetchall():
            views.setdefault(f"view {view}", []).append(column)
    return views.items()


def _wrapped(names, width=110):
    lines = [""]
    for word in map(shlex.quote, names):
        if len(lines[-1]) + len(word) >= width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    return "\n".join(lines)


if __name__ == "__main__":
    surface = found()
    if broken := missing(promised(), among=surface):
        raise SystemExit(f"These were promised, and are gone: {broken}")
    sections = (f"\n[{group}]\n{_wrapped(names)}\n" for group, names in surface.items())
    PROMISES.write_text(HEADING + "".join(sections), "utf-8")
