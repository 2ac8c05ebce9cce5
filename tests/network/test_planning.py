import shapely

from tests.network.helpers import in_town
from tests.projects import order, plan_directly, rows, write_project


def test_a_week_is_planned_on_roads_and_again_from_the_stored_network(relay, tmp_path):
    depot, *places = [{"lon": lon, "lat": lat} for lon, lat in [*in_town(6).tolist(), (10.2, 0.2)]]
    project = write_project(
        tmp_path,
        f'fleet.capacity = 10\nsolver.method = "savings"\n[network]\nsource = "osrm"\nurl = "{relay.url}"',
        depots=[{"depot_id": "D"} | depot],
        dealers=[{"dealer_id": number} | place for number, place in enumerate(places)],
        orders=[order(number, number, 4) for number in range(6)],
    )
    planned = plan_directly(project)
    assert rows(planned, "select dealer_id, reason from unplanned") == [("5", "unreachable")]
    lines = [line for (line,) in rows(planned, "select geometry from route_lines")]
    assert min(shapely.get_num_points(shapely.from_wkb(lines))) > 4

    relay.take_legs_asked()
    (tmp_path / "warehouse/roads").rename(tmp_path / "old cache")
    again = plan_directly(project)
    assert relay.take_legs_asked() == 0
    assert again.result.run_id != planned.result.run_id
    first, second = (each.warehouse.read_table(each.result.run_id, "stops") for each in (planned, again))
    assert first == second
