"""Benchmark instances in the VRPLIB format, and their solution files."""

from tasks.instances.instance import Instance, solution_lines
from tasks.instances.reading import read_instance

__all__ = ["Instance", "read_instance", "solution_lines"]
