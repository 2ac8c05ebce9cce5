"""Read a project as a plan would, and note how it was read and what is wrong."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

from tasks.demand import Obstacle, OrderBook
from tasks.errors import InputError
from tasks.ingest import read_inputs
from tasks.ingest.inputs import Reading
from tasks.method import check_method
from tasks.network import open_source
from tasks.preflight import check_project
from tasks.rows import InputProblem
from tasks.rules import rules_in_inputs
from tasks.settings import Settings
from tasks.tables import frame_rows
from tasks.warehouse import Warehouse


@dataclass(frozen=True)
class Findings:
    readings: tuple[Reading, ...]
    notes: tuple[str, ...]
    order_count: int
    weeks: list[str]
    """Empty if the orders have no dates."""
    problems: list[InputProblem]
    unplaced: Counter[Obstacle]
    """How many orders no depot can be given, by reason and detail."""


def check_inputs(settings: Settings) -> Findings:
    check_project(settings)
    with suppress(InputError):  # There may be no warehouse yet.
        Warehouse.open(settings.warehouse)
    inputs, source = read_inputs(settings), open_source(settings)
    check_method(settings.solver.method, rules_in_inputs(inputs))
    book = OrderBook(inputs, settings.plan)
    return Findings(
        readings=inputs.readings + source.readings,
        notes=source.notes,
        order_count=len(inputs.orders),
        weeks=book.weeks,
        problems=frame_rows(InputProblem, inputs.problems),
        unplaced=book.obstacles(),
    )
