"""Passing large things to tasks."""

from typing import TypeVar, cast

from prefect.utilities.annotations import quote

Value = TypeVar("Value")


def unwalked(value: Value) -> Value:
    """The task receives `value` itself, but Prefect does not search it for futures, which takes seconds."""
    return cast(Value, quote(value))
