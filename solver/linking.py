"""Compile a kernel's parts only as far as LLVM's own code, and leave the rest to the kernel.

numba makes machine code for every function together with all that it calls, so a part that lies ten calls
deep is optimised ten times. This uses private names of numba. Without them, compiling only takes longer.
"""

from typing import Any

from numba.core import codegen, compiler

_NEEDED = ("_optimize_final_module", "_finalize_final_module", "_finalize_dynamic_globals")


class _NoEngine:
    """numba's code generator, less the step that needs machine code."""

    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)

    def set_env(self, name: str, environment: Any) -> None:
        pass


def part_options() -> dict[str, Any]:
    """For `njit`, to compile a function that only other compiled code calls."""
    library: Any = getattr(codegen, "JITCodeLibrary", None)
    if not all(hasattr(library, name) for name in _NEEDED):
        return {}

    class Unfinished(library):
        def _optimize_final_module(self) -> None:
            pass

        def _finalize_final_module(self) -> None:
            self._finalize_dynamic_globals()
            self._finalized = True

        def get_pointer_to_function(self, name: str) -> int:
            return 0

    class PartCompiler(compiler.Compiler):
        def compile_extra(self, function: Any) -> Any:
            self.state.library = Unfinished(_NoEngine(self.state.targetctx.codegen()), function.__qualname__)
            return super().compile_extra(function)

    return {"pipeline_class": PartCompiler}
