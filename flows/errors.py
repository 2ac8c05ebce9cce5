"""Errors that fail a flow run whose work is published all the same. They carry what was done."""

from tasks.common.errors import MilkrunError
from tasks.common.results import BackfillResult
from tasks.run.outcome import Outcome


class PlanStoppedError(MilkrunError):
    """The plan is held, or has not reached the mirror."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome)  # Prefect pickles the error, and unpickling passes these arguments again.
        self.outcome = outcome

    def __str__(self) -> str:
        result = self.outcome.result
        return " ".join(filter(None, [*result.warnings, self.outcome.notice, self.outcome.mirror_fault]))


class WeeksFailedError(MilkrunError):
    """Some weeks failed, or the mirror did, and every other week is done."""

    def __init__(self, result: BackfillResult, mirror_fault: str | None = None) -> None:
        super().__init__(result, mirror_fault)
        self.result, self.mirror_fault = result, mirror_fault

    def __str__(self) -> str:
        weeks = self.result.failed and f"These weeks failed: {', '.join(sorted(self.result.failed))}."
        return " ".join(str(fault) for fault in (weeks, self.mirror_fault) if fault)
