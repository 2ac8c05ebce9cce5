"""Tiny projects written from text, and ways to save a table."""

import zipfile
from numbers import Number
from xml.sax.saxutils import escape

import pandas as pd
import pytest

from tasks.common.errors import InputError
from tasks.ingest import read_inputs
from tasks.settings import load_settings

SITES = {
    "depots": "depot_id,lat,lon\nD,40,33\n",
    "dealers": "dealer_id,lat,lon\na,40.1,33.1\nb,40.2,33.2\n007,40.3,33.3\nİğdır,40.4,33.4\n",
    "orders": "dealer_id,quantity\na,1\n",
}


def write(folder, *overrides, **tables):
    """The settings of a project. A table is CSV as text or bytes, or the path of a file."""
    lines = ["fleet.capacity = 10"]
    for name, content in (SITES | tables).items():
        if isinstance(content, str | bytes):
            (folder / f"{name}.csv").write_bytes(content.encode() if isinstance(content, str) else content)
            content = f"{name}.csv"
        lines.append(f"{name}.path = '{content}'")
    (folder / "milkrun.toml").write_text("\n".join(lines), "utf-8")
    return load_settings(folder, overrides)


def read(folder, *overrides, **tables):
    return read_inputs(write(folder, *overrides, **tables))


def refusal(folder, *overrides, **tables):
    with pytest.raises(InputError) as caught:
        read(folder, *overrides, **tables)
    return str(caught.value)


def values(frame, *columns):
    """The rows as tuples, or one column as a list, with `None` for null."""
    cells = frame[list(columns)].astype(object)
    rows = [tuple(None if pd.isna(cell) else cell for cell in row) for row in cells.to_numpy()]
    return rows if len(columns) > 1 else [row[0] for row in rows]


def problems(inputs):
    return values(inputs.problems, "row_number", "column_name", "cell_value")


def guesses(inputs):
    return " ".join(guess for reading in inputs.readings for guess in reading.guesses)


def write_ods(path, rows, extra_xml=""):
    def cell(value):
        if not isinstance(value, Number):
            text = f"<text:p>{escape(str(value))}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="S">'
            f"{body}{extra_xml}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return path
