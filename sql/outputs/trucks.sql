-- One row per truck in use, with the depots in the order of depots.sql.
select * exclude (run_id, week)
from history.kpi_truck
where run_id = $run_id
order by
    rtrim(depot_id, '0123456789'),
    length(depot_id),
    depot_id,
    rtrim(truck_id, '0123456789'),
    length(truck_id),
    truck_id
