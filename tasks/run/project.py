"""All that a flow reads once, however many weeks it plans."""

from dataclasses import dataclass
from datetime import datetime

from tasks.common.errors import InputError
from tasks.common.weeks import describe_weeks, resolve_week
from tasks.demand.book import OrderBook
from tasks.demand.given.book import GivenBook
from tasks.ingest import read_inputs
from tasks.network import Source, open_source
from tasks.routing.rules_in_use import check_rules
from tasks.settings import Settings
from tasks.warehouse.store import Warehouse


@dataclass(frozen=True)
class Project:
    settings: Settings
    book: OrderBook
    source: Source
    warehouse: Warehouse

    def week(self, asked: str | None, keep: str | None = None, now: datetime | None = None) -> str:
        """The week asked for, else the kept run's, else the latest with routes or orders, else this one."""
        if asked:
            return resolve_week(asked, self.settings.timezone, now)
        if keep:
            return self.warehouse.find_run(keep).week
        return max(
            self._routed_weeks or self.book.weeks, default=resolve_week("this", self.settings.timezone, now)
        )

    def weeks(self, start: str | None, end: str | None, now: datetime | None = None) -> list[str]:
        """The weeks from `start` to `end` that have orders, and routes too if those are given."""
        found, what = (
            self._routed_weeks or self.book.weeks,
            "given routes" if self._routed_weeks else "orders",
        )
        if not self.book.weeks:
            raise InputError("A backfill needs orders with dates, and there are none. Use `milkrun plan`.")
        first, last = self.week(start or found[0], now=now), self.week(end or found[-1], now=now)
        if weeks := [week for week in found if first <= week <= last]:
            return weeks
        raise InputError(
            f"There are no {what} from {first} to {last}. The {what} cover {describe_weeks(found)}."
        )

    @property
    def _routed_weeks(self) -> list[str]:
        return self.book.routed_weeks if isinstance(self.book, GivenBook) else []


def open_project(settings: Settings) -> Project:
    inputs = read_inputs(settings)
    check_rules(settings, inputs)
    book = GivenBook(inputs, settings) if settings.routes else OrderBook(inputs, settings.plan)
    warehouse = Warehouse.open(settings.warehouse, create=True)
    return Project(settings, book, open_source(settings), warehouse)
