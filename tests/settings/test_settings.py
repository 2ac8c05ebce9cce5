import pytest

from tasks.common.errors import InputError
from tasks.settings import as_overrides, load_settings
from tests.projects import order, write_project


@pytest.fixture
def project(tmp_path):
    return write_project(tmp_path / "project", orders=[order("1", "a", 1)])


def test_paths_follow_the_file_but_overrides_follow_the_working_directory(project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert load_settings(project).warehouse == project / "warehouse"
    settings = load_settings(project / "milkrun.toml", ["warehouse=2026"])
    assert (settings.warehouse, settings.orders.path) == (tmp_path / "2026", project / "orders.csv")


def test_an_override_is_toml_or_else_text_at_any_depth(project):
    overrides = [
        "orders.sheet=Q1 sales",
        'orders.keep."No. of"=[1, "a=b"]',
        "plan.one_product_per_truck=true",
    ]
    settings = load_settings(project, overrides)
    assert (settings.orders.sheet, settings.orders.keep) == ("Q1 sales", {"No. of": [1, "a=b"]})
    assert settings.plan.one_product_per_truck is True


def test_a_mapping_of_overrides_keeps_its_values(project):
    columns = {"quantity": 'İ "x" \\ 😀'}
    settings = load_settings(project, as_overrides({"orders.columns": columns, "orders.sheet": "true"}))
    assert (settings.orders.columns, settings.orders.sheet) == (columns, "true")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_is_read(project, encoding):
    file = project / "milkrun.toml"
    file.write_text(file.read_text(), encoding)
    assert load_settings(project).fleet.capacity == 10


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("fleet.capcity=3", "fleet.capcity is not a setting. Did you mean fleet.capacity?"),
        ("capacity=3", "Did you mean fleet.capacity?"),
        ("solver.granuler.x=1", "Did you mean solver.granular?"),
        ("fleet.capacity=-1", "fleet.capacity should be greater than 0 (found '-1')"),
        ("fleet.capacity=nan", "finite"),
        ("fleet.capacity=true", "should be a number"),
        ("fleet=3", "should be a table"),
        ("fleet.capacity.x=3", "single value"),
        ("fleet.capacity", "KEY=VALUE"),
        ("network.source=osrm", "needs url"),
        ("execution.address=tcp://127.0.0.1:1", 'needs runner = "dask"'),
        ("schedule=weekly", "cron"),
        ("schedule=0 25 * * 5", "cron"),
        ("schedule=0 0 6 * * 5", "five fields"),
        ("schedule=0 6 * * 5L", "cron"),
        ("report.tiles=http://127.0.0.1/tiles.png", "{z}/{x}/{y}"),
        ("timezone=Mars", "time zone"),
        ("warehouse=", "is not a path"),
    ],
)
def test_a_bad_setting_is_named(project, override, words):
    with pytest.raises(InputError) as caught:
        load_settings(project, [override])
    assert words in str(caught.value)


def test_stored_settings_hold_no_password(project):
    settings = load_settings(project, ["network.url=http://me:secret@127.0.0.1:5000/osrm?key=secret"])
    assert settings.model_dump()["network"]["url"] == "http://127.0.0.1:5000"


def test_stored_settings_hold_no_address_of_tiles(project):
    settings = load_settings(project, ["report.tiles=http://127.0.0.1/{z}/{x}/{y}.png?key=secret"])
    assert settings.report.tiles.endswith("secret")
    assert "secret" not in settings.model_dump_json()


@pytest.mark.parametrize("path", [r"data\orders.csv", r"C:\Users\orders.csv"])
def test_a_windows_path_in_double_quotes_gets_advice(project, path):
    (project / "milkrun.toml").write_text(f'orders.path = "{path}"')
    with pytest.raises(InputError, match="forward slashes"):
        load_settings(project)
