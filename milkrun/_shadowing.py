"""Our packages `flows`, `tasks` and `solver` have common names, and a user's own can hide them."""

from importlib.util import find_spec
from pathlib import Path


def check_packages() -> None:
    home = Path(__file__).resolve().parents[1]
    for name in ("flows", "tasks", "solver"):
        spec = find_spec(name)
        found = Path(spec.origin).resolve() if spec and spec.origin else None
        if found != home / name / "__init__.py":
            raise ImportError(
                f"{found or 'Something'} hides milkrun's own package `{name}`. Rename it or work from "
                "another folder, and install milkrun in an environment of its own."
            )
