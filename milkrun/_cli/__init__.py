"""The command line: it parses, calls and prints."""

import atexit
import gc
import os
import sys
from typing import NoReturn

from milkrun._cli.interrupt import interruptible
from milkrun._shadowing import check_packages


def main() -> None:
    atexit.register(gc.freeze)  # A last collection of garbage would delay the exit by half a second.
    try:
        check_packages()
    except ImportError as error:
        _fail(str(error), 2)
    from milkrun._cli.commands import app
    from milkrun._cli.progress import Lines
    from tasks.common.errors import InputError, MilkrunError, describe_fault
    from tasks.common.progress import reporting_to

    if hasattr(sys.stdout, "reconfigure") and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        with interruptible(), reporting_to(Lines()):
            app(prog_name="milkrun")
    except Exception as error:
        if os.environ.get("MILKRUN_DEBUG"):
            raise
        is_foreseen = isinstance(error, MilkrunError | OSError)
        hint = "" if is_foreseen else "\nThis is a fault in milkrun. MILKRUN_DEBUG=1 shows where."
        _fail(describe_fault(error) + hint, 2 if isinstance(error, InputError) else 1)


def _fail(message: str, status: int) -> NoReturn:
    from milkrun._cli.text import printable

    print("Error:", "\n".join(map(printable, message.splitlines())), file=sys.stderr)
    sys.exit(status)
