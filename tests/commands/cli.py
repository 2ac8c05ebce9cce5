"""Run the command line in this process."""

import io
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

import pytest

from milkrun._cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str


def milkrun_cli(*arguments):
    with (
        patch("sys.argv", ["milkrun", *map(str, arguments)]),
        redirect_stdout(io.StringIO()) as out,
        redirect_stderr(io.StringIO()) as err,
        pytest.raises(SystemExit) as ended,
    ):
        main()
    return Done(ended.value.code or 0, out.getvalue(), err.getvalue())
