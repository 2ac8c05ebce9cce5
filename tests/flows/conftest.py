import pytest

from tests.projects import dealers, order, write_project
from tests.servers import bucket, database, hook, postgres, s3  # noqa: F401 (fixtures)

SETTINGS = '[fleet]\ncapacity = 10\n[solver]\nmethod = "savings"'
MONDAYS = ["2026-12-21", "2026-12-28", "2027-01-04", "2027-01-18"]


@pytest.fixture
def orders():
    """Two depots in 2026-W52, 2026-W53, 2027-W01 and 2027-W03. North has more stops."""
    return [
        order(f"{day} {dealer}", dealer, 2 + i, date=day, depot_id="South" if dealer in "ab" else "North")
        for day in MONDAYS
        for i, dealer in enumerate("abcdef")
    ]


@pytest.fixture
def project(tmp_path, orders):
    depots = [{"depot_id": "South", "lat": 39.5, "lon": 33}, {"depot_id": "North", "lat": 41, "lon": 33}]
    return write_project(tmp_path / "project", SETTINGS, depots=depots, dealers=dealers(6), orders=orders)


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    for module in ("ingest.sources.finding", "mirror.update", "run.alerts"):
        monkeypatch.setattr(f"tasks.{module}.RETRY_PAUSES_S", (0, 0))
