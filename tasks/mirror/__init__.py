"""A copy of the current plans on a database server, for dashboards that cannot reach the warehouse's disk."""

from tasks.mirror.update import update_mirror

__all__ = ["update_mirror"]
