"""When a truck drives its routes: its days, waits, breaks and nights."""

from solver.timetable.activities import Activity, Timeline, timeline

__all__ = ["Activity", "Timeline", "timeline"]
