"""Where the SQL and the sample project are, in a wheel and in a checkout."""

from pathlib import Path

_HOME = Path(__file__).parents[2]
_ROOT = _HOME / "_bundled" if (_HOME / "_bundled").is_dir() else _HOME

SQL_FOLDER = _ROOT / "sql"
SAMPLE_FOLDER = _ROOT / "data"
PREFECT_FILE = _ROOT / "prefect.yaml"
