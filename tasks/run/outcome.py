"""What follows once a week has its run: the verdict, the mirror and the alert."""

from dataclasses import dataclass, replace

from tasks.common.errors import MilkrunError, MirrorError
from tasks.common.results import IncompletePlanError, PlanResult
from tasks.run.alerts import alert_of_fault, alert_of_plan
from tasks.run.draft import Draft
from tasks.run.guard import Guard, Size, set_guard
from tasks.run.summary import summarise
from tasks.settings import Settings
from tasks.warehouse.store import Warehouse


@dataclass(frozen=True)
class Outcome:
    result: PlanResult
    notice: str | None
    """Why the run is not current, and what to do."""
    mirror_fault: str | None

    def check(self, *, strict: bool) -> None:
        """Raise for what has gone wrong, although the plan is published."""
        if self.mirror_fault:
            raise MirrorError(
                f"{self.result.week} is published as run {self.result.run_id}. {self.mirror_fault}"
            )
        if strict and (self.result.unplanned or self.result.problem_count):
            raise IncompletePlanError(self.result)
        if strict and (self.result.warnings or self.result.is_held):
            raise DoubtedPlanError(self.result)


class DoubtedPlanError(IncompletePlanError):
    """The plan was to be strict, and has a warning."""

    def __str__(self) -> str:
        return "The plan is published, but is far smaller than expected."


def unchanged_run_id(draft: Draft) -> str | None:
    """The run that planning would only make again."""
    latest = draft.project.warehouse.latest_runs(draft.scenario).get(draft.week)
    return latest.run_id if latest and draft.repeats(latest) else None


def conclude(draft: Draft, run_id: str, guard: Guard | None = None) -> Outcome:
    """`guard` was set before the run was published. An unchanged week has none."""
    settings, warehouse = draft.project.settings, draft.project.warehouse
    result = summarise(draft, run_id, unchanged=guard is None)
    (standing,) = warehouse.look_up("standing", {"run_id": run_id}).to_pylist()
    if standing["is_held"]:
        guard = set_guard(warehouse, settings)
    size = Size(result.ordered_quantity, result.planned_quantity)
    warnings = result.warnings + (guard.warnings(draft.week, size) if guard else ())
    result = replace(result, warnings=warnings, is_held=standing["is_held"])
    notice = _notice(run_id, **standing)
    mirror_fault = (
        None if draft.scenario else refresh_mirror(settings, warehouse, f"the mirror of {draft.week}")
    )
    alert_of_plan(settings, result, notice)
    return Outcome(result, notice, mirror_fault)


def refresh_mirror(settings: Settings, warehouse: Warehouse, work: str = "the mirror") -> str | None:
    """Returns what went wrong, which is also an alert."""
    if not settings.mirror:
        return None
    from tasks.mirror import update_mirror

    try:
        update_mirror(warehouse, settings.mirror)
    except MilkrunError as error:
        fault = f"{error} The warehouse has the plans, and `milkrun mirror` catches up."
        alert_of_fault(settings, work, MirrorError(fault))
        return fault
    return None


def _notice(run_id: str, is_held: bool, has_violations: bool) -> str | None:
    command = f"milkrun promote {run_id}"
    if is_held:
        return (
            "The guard holds this plan: it is published, but is not current. "
            f"If the inputs are cut short, mend them and plan again. If they are right: {command}"
        )
    if has_violations:
        return f"These routes break rules, so they are not the current plan. To use them anyway: {command}"
    return None
