"""Whether the user has a Prefect server. Loading Prefect takes a second, so it is asked only in doubt."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

_MENTION = re.compile(r"(?is)PREFECT_API_URL|\[(tool\.prefect|api)\b|\bapi\s*[.=]")


def has_server() -> bool:
    if "prefect" not in sys.modules and not (os.environ.get("PREFECT_API_URL") or _may_be_in_a_file()):
        return False
    from flows.session import given_server

    return bool(given_server())


def _may_be_in_a_file() -> bool:
    home = os.environ.get("PREFECT_HOME") or "~/.prefect"
    for name in (
        os.environ.get("PREFECT_PROFILES_PATH") or f"{home}/profiles.toml",
        ".env",
        "prefect.toml",
        "pyproject.toml",
    ):
        with suppress(OSError, RuntimeError):
            if _MENTION.search(Path(name).expanduser().read_text(errors="replace")):
                return True
    return False
