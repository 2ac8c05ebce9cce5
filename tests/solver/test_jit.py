import os
import shutil
import subprocess
import sys
from pathlib import Path

from solver import jit

CALLER = """from solver.callee import answer
from solver.jit import kernel
@kernel
def ask():
    return answer()
"""
CALLEE = "from solver.jit import step\n@step\ndef answer():\n    return {}\n"
ASK = "from solver.caller import ask; print(ask(), sum(ask.stats.cache_hits.values()))"
WITHOUT_PRIVATE_NAMES = """from numba.core import caching, codegen
del codegen.JITCodeLibrary
made = caching.IndexDataCacheFile.__init__
def renamed(self, *arguments, **named):
    made(self, *arguments, **named)
    self._stamp = vars(self).pop("_source_stamp")
caching.IndexDataCacheFile.__init__ = renamed
"""


def test_a_kernel_is_compiled_again_when_what_it_imports_changes_and_only_then(tmp_path):
    package = tmp_path / "solver"
    package.mkdir()
    for name in ("jit.py", "linking.py", "handle.py"):
        shutil.copy(Path(jit.__file__).with_name(name), package)
    (package / "caller.py").write_text(CALLER)

    def answer_and_cache_hits(name, text, before=""):
        (package / name).write_text(text)
        environment = os.environ | {
            "PYTHONDONTWRITEBYTECODE": "1",
            "NUMBA_CACHE_DIR": str(tmp_path / "cache"),
        }
        return subprocess.check_output(
            [sys.executable, "-c", before + ASK], cwd=tmp_path, env=environment, text=True
        )

    (package / "__init__.py").touch()
    assert answer_and_cache_hits("callee.py", CALLEE.format(1)) == "1 0\n"
    assert answer_and_cache_hits("unrelated.py", "x = 1\n") == "1 1\n"
    assert answer_and_cache_hits("callee.py", CALLEE.format(2)) == "2 0\n"
    assert answer_and_cache_hits("callee.py", CALLEE.format(3), WITHOUT_PRIVATE_NAMES) == "3 0\n"
