"""How every kernel is compiled."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit, types
from numba.core.registry import cpu_target

from solver.linking import part_options

Function = TypeVar("Function", bound=Callable[..., Any])

_PART = part_options()
_ROOT = Path(__file__).parent
_IMPORT = re.compile(rf"^from {__package__}([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and run without the GIL."""
    dispatcher = njit(nogil=True, error_model="numpy")(function)
    if hasattr(dispatcher, "_cache") and (kept := _import_aware_cache(function)):
        dispatcher._cache = kept
    return cast(Function, dispatcher)


def inline(function: Function) -> Function:
    """A few lines that are compiled into each kernel that calls them."""
    return cast(Function, njit(inline="always", error_model="numpy")(function))


def step(function: Function) -> Function:
    """Part of a kernel that allocates nothing, so that no reference to its arrays need be counted."""
    return _compile_step(function, forceinline=True)


def side_step(function: Function) -> Function:
    """A `step` that is long or rarely taken, and so is called instead of being copied into its callers."""
    return _compile_step(function, forceinline=False)


def _compile_step(function: Function, *, forceinline: bool) -> Function:
    wanted = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": forceinline}
    known: dict[str, Any] = {
        name: value for name, value in wanted.items() if hasattr(cpu_target.options, name)
    }
    dispatcher = njit(error_model="numpy", **known, **_PART)(function)
    if resolve := getattr(dispatcher, "get_call_template", None):
        # Left alone, numba compiles a function again for each width of integer and each constant.
        dispatcher.get_call_template = lambda args, named: resolve(tuple(map(_widen, args)), named)
    return cast(Function, dispatcher)


def _widen(kind: types.Type) -> types.Type:
    return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)


def _import_aware_cache(function: Callable[..., Any]) -> Any:
    """numba drops a cached kernel only when its own file changes, and so keeps stale callees.

    The stamp is private to numba. A release that lacks it gets no cache, and compiles each time.
    """
    try:
        kept = import_module("numba.core.caching").FunctionCache(function)
        vars(kept._cache_file)["_source_stamp"]
    except (ImportError, AttributeError, KeyError, TypeError):
        return None
    kept._cache_file._source_stamp = source_stamp(Path(function.__code__.co_filename), _ROOT)
    return kept


def source_stamp(file: Path, root: Path) -> str:
    """A hash of a file, of each solver module that it imports, directly or not, and of `handle.py`."""
    reached, waiting = {file, root / "handle.py"}, [file]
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
