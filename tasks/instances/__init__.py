"""Benchmark instances in the VRPLIB format, and their solution files."""

from tasks.instances.instance import Instance, read_instance, solution_lines

__all__ = ["Instance", "read_instance", "solution_lines"]
