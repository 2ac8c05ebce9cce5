"""Where the SQL and the sample project are, in a wheel and in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

SQL_FOLDER = _ROOT / "sql"
SAMPLE_FOLDER = _ROOT / "data"
PREFECT_FILE = _ROOT / "prefect.yaml"
