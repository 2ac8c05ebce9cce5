-- One row per route, with the depots in the order of depots.sql. `trip` is its place in its truck's week.
with collected as (
    select route_id, sum(quantity order by order_id) as quantity
    from history.collections
    where run_id = $run_id
    group by route_id
),

broken as (
    select route_id, string_agg(distinct rule, ', ' order by rule) as rules
    from history.violations
    where run_id = $run_id
    group by route_id
)

select
    routes.* exclude (run_id, week),
    routes.load / nullif(routes.capacity, 0) as utilisation,
    routes.volume / nullif(routes.volume_capacity, 0) as volume_utilisation,
    routes.capacity = 0 and routes.vehicle_type = 'carrier' as is_shipment,
    case
        when routes.truck_id is not null then row_number() over (
            partition by routes.depot_id, routes.truck_id
            order by routes.departs_at, routes.delivery_date, routes.departure_min, routes.route_id
        )
    end as trip,
    coalesce(collected.quantity, 0) as collected_quantity,
    broken.rules as broken_rules,
    route_lines.geometry,
from history.routes as routes
left join (from history.route_lines where run_id = $run_id) as route_lines using (route_id)
left join collected using (route_id)
left join broken using (route_id)
where routes.run_id = $run_id
order by
    rtrim(routes.depot_id, '0123456789'),
    length(routes.depot_id),
    routes.depot_id,
    is_shipment,
    routes.delivery_date,
    length(routes.route_id),
    routes.route_id
