"""How every kernel is compiled."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parents[1]
_IMPORT = re.compile(r"^from (solver[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and run without the GIL."""
    dispatcher = njit(nogil=True, error_model="numpy")(function)
    if hasattr(dispatcher, "_cache"):  # A plain function under NUMBA_DISABLE_JIT.
        dispatcher._cache = _ImportAwareCache(function)
    return cast(Function, dispatcher)


def inline(function: Function) -> Function:
    """A few lines that are compiled into each kernel that calls them."""
    return cast(Function, njit(inline="always", error_model="numpy")(function))


class _ImportAwareCache(FunctionCache):
    """numba drops a cached kernel only when its own file changes, and so keeps stale callees."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file._source_stamp = source_stamp(Path(function.__code__.co_filename), _ROOT)


def source_stamp(file: Path, root: Path) -> str:
    """A hash of a file and of every solver module that it imports, directly or not."""
    reached, waiting = {file}, [file]
    while waiting:
        imported = _read(waiting.pop(), root)[1] - reached
        reached |= imported
        waiting += imported
    return hashlib.sha256(b"".join(sorted(_read(path, root)[0] for path in reached))).hexdigest()


@cache
def _read(file: Path, root: Path) -> tuple[bytes, frozenset[Path]]:
    """A file's hash, and the files that its `from solver... import` lines name."""
    text = file.read_text(encoding="utf-8")
    candidates = []
    for module, names in _IMPORT.findall(text):
        place = root.joinpath(*module.split("."))
        candidates += [place.with_suffix(".py"), place / "__init__.py"]
        candidates += [place / f"{name}.py" for name in re.findall(r"\w+", names)]
    return hashlib.sha256(text.encode()).digest(), frozenset(filter(Path.is_file, candidates))
