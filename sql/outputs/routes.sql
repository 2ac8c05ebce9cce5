-- One row per route, with the depots in the order of depots.sql.
select
    routes.* exclude (run_id, week),
    routes.load / routes.capacity as utilisation,
    routes.volume / routes.volume_capacity as volume_utilisation,
    route_lines.geometry,
from history.routes as routes
left join (from history.route_lines where run_id = $run_id) as route_lines using (route_id)
where routes.run_id = $run_id
order by
    rtrim(routes.depot_id, '0123456789'),
    length(routes.depot_id),
    routes.depot_id,
    routes.delivery_date,
    length(routes.route_id),
    routes.route_id
