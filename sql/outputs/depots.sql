-- One row per depot with orders, returns or routes. A null depot_id holds the orders that got no depot.
select
    kpi_depot.* exclude (run_id, week),
    depots.name,
    depots.lat,
    depots.lon,
from history.kpi_depot as kpi_depot
left join (from history.depots where run_id = $run_id) as depots using (depot_id)
where kpi_depot.run_id = $run_id and kpi_depot.order_count + route_count + uncollected_quantity > 0
-- Depot 2 comes before depot 10.
order by rtrim(depot_id, '0123456789') nulls last, length(depot_id), depot_id
