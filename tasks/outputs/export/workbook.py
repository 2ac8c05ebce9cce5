"""The dispatcher's workbook: a summary, the routes, what was left out, and pages for the drivers."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

from xlsxwriter import Workbook

from tasks.outputs import columns, text
from tasks.outputs.columns import Column, in_use
from tasks.outputs.export.sheet import NOTE, TITLE, TOTAL, Book, Sheet
from tasks.outputs.export.stop_sheets import add_stop_sheets
from tasks.outputs.export.truck_sheets import add_truck_sheets
from tasks.outputs.run import Run
from tasks.outputs.text import Row


def write(run: Run, path: Path) -> None:
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook, footer=f"Run {run.summary['run_id']}")
        _add_summary(book, run)
        _add_table(book, "Routes", columns.ROUTES, run.routes, "No routes were planned.")
        if trucks := run.rows("trucks"):
            _add_table(book, "Trucks", columns.TRUCKS, trucks)
        if violations := run.rows("violations"):
            _add_table(book, "Broken rules", columns.VIOLATIONS, violations)
        _add_table(book, "Unplanned", columns.UNPLANNED, run.rows("unplanned"), "Every order is planned.")
        if problems := run.rows("input_problems"):
            _add_table(book, "Input problems", columns.INPUT_PROBLEMS, problems)
        add_stop_sheets(book, run)
        add_truck_sheets(book, run)
    path.write_bytes(content.getvalue())


def _add_summary(book: Book, run: Run) -> None:
    summary, depots = run.summary, run.rows("depots")
    total = summary | {"depot_id": "Total"}
    sheet = Sheet(book, "Summary", in_use(columns.DEPOTS, depots), [*depots, total])
    sheet.add_line(run.title, TITLE)
    sheet.add_line(f"{text.describe_run(summary)} · run {summary['run_id']}", NOTE)
    sheet.add_line("", NOTE)
    sheet.add_header()
    for depot in depots:
        sheet.add_row(depot)
    sheet.add_row(total, TOTAL)


def _add_table(book: Book, name: str, table: Sequence[Column], rows: list[Row], if_empty: str = "") -> None:
    sheet = Sheet(book, name, in_use(table, rows), rows)
    sheet.add_header()
    for row in rows:
        sheet.add_row(row)
    if not rows:
        sheet.add_line(if_empty, NOTE)
