"""Builds a wheel whose only top-level package is `milkrun`.

The checkout's other packages have names that a Prefect user's own folder has too, so the wheel holds them as
`milkrun._flows` and so on, with their imports rewritten. So the source writes `from tasks... import`,
never `import tasks...`, and names a module in a string only relative to `__package__`.
"""

import ast
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NESTED = ("flows", "tasks", "solver")
SAMPLE_SUFFIXES = (".csv", ".geojson", ".toml")


class NestingHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._drafts = Path(tempfile.mkdtemp())
        if version == "editable":
            return
        for source, target in wheel_files(Path(self.root)):
            if source.suffix == ".py":
                draft = self._drafts / target
                draft.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(nest_imports(source.read_bytes(), source))
                source = draft
            build_data["force_include"][str(source)] = target

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self._drafts)


def wheel_files(root: Path) -> Iterator[tuple[Path, str]]:
    """Each file of the checkout that the wheel holds, and its name there."""
    homes = {"milkrun": "milkrun", "sql": "milkrun/_bundled/sql"}
    for name, home in (homes | {name: f"milkrun/_{name}" for name in NESTED}).items():
        for file in sorted((root / name).rglob("*")):
            if file.is_file() and "__pycache__" not in file.parts:
                yield file, f"{home}/{file.relative_to(root / name).as_posix()}"
    sample = [file for file in sorted((root / "data").iterdir()) if file.suffix in SAMPLE_SUFFIXES]
    for file in [*sample, root / "prefect.yaml"]:
        yield file, f"milkrun/_bundled/{file.relative_to(root).as_posix()}"


def nest_imports(source: bytes, file: Path) -> bytes:
    """Every line keeps its number, so a traceback from a wheel can be read against the checkout."""
    lines = source.splitlines(keepends=True)
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import) and any(_is_nested(alias.name) for alias in node.names):
            raise ValueError(f"{file}, line {node.lineno}: write this import as `from ... import ...`.")
        if isinstance(node, ast.ImportFrom) and not node.level and _is_nested(node.module or ""):
            lines[node.lineno - 1] = lines[node.lineno - 1].replace(b"from ", b"from milkrun._", 1)
    return b"".join(lines)


def _is_nested(module: str) -> bool:
    return module.partition(".")[0] in NESTED
