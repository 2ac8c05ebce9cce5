"""The errors that users see as one message and never as a traceback."""

from tasks.common.scrubbing import scrubbed


class MilkrunError(Exception):
    """The work failed. The command line exits with 1."""


class InputError(MilkrunError):
    """The usage, settings or input files are wrong, so trying again cannot help. Exits with 2."""


class PassingError(MilkrunError):
    """A fault that may be gone in a moment, such as a server that does not answer. Flows retry it."""


class GivenUpError(MilkrunError):
    """A passing fault has lasted through all its retries, so later work does not wait for it again."""


class MirrorError(MilkrunError):
    """The mirror was left as it was. The warehouse is unharmed."""


class AuditError(MilkrunError):
    """A plan breaks a rule or its totals disagree, so it is not published."""


class WarehouseError(MilkrunError):
    """The warehouse is damaged, from a newer release, or cannot be written."""


def describe_fault(error: BaseException) -> str:
    """Our own errors are sentences already; any other needs its kind to make sense."""
    return str(error) if isinstance(error, MilkrunError) else scrubbed(f"{type(error).__name__}: {error}")
