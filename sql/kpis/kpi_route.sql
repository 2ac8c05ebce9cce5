with carried as (
    select route_id, sum(planned_quantity) as planned_quantity
    from order_parts
    group by route_id
)

select
    routes.*,
    planned_quantity,
    ratio(load, capacity) as utilisation,
    ratio(volume, volume_capacity) as volume_utilisation,
    ratio(cost, planned_quantity) as cost_per_unit,
    ratio(distance_km, planned_quantity) as km_per_unit,
    ratio(cost, stop_count) as cost_per_stop,
    ratio(distance_km, stop_count) as km_per_stop,
from routes
inner join carried using (route_id)
order by route_id
