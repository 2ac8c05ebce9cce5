"""What a command and the flow that it calls pass each other, apart from parameters, which Prefect records."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from tasks.run.outcome import Outcome
from tasks.run.project import Project


@dataclass
class Handover:
    project: Project | None = None
    """If the command has read the inputs already."""
    outcome: Outcome | None = None


_handover: ContextVar[Handover] = ContextVar("handover")


@contextmanager
def handing_over(project: Project | None) -> Iterator[Handover]:
    token = _handover.set(handover := Handover(project))
    try:
        yield handover
    finally:
        _handover.reset(token)


def handed_project() -> Project | None:
    return _handover.get(Handover()).project


def hand_back(outcome: Outcome) -> None:
    _handover.get(Handover()).outcome = outcome
