"""In a checkout, `flows`, `tasks` and `solver` are top-level packages, and a user's own can hide them."""

from importlib.util import find_spec
from pathlib import Path


def check_packages() -> None:
    if Path(__file__).with_name("_tasks").is_dir():  # A wheel has them inside `milkrun`.
        return
    home = Path(__file__).resolve().parents[1]
    for name in ("flows", "tasks", "solver"):
        spec = find_spec(name)
        found = Path(spec.origin).resolve() if spec and spec.origin else None
        if found != home / name / "__init__.py":
            raise ImportError(
                f"{found or 'Something'} hides milkrun's own package `{name}`. Work from another "
                "folder, or install milkrun from the checkout without `--editable`."
            )
