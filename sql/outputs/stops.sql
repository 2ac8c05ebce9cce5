-- One row per stop, with its dealer and its orders.
with stop_orders as (
    select
        route_id,
        sequence,
        sum(quantity order by order_id) as quantity,
        string_agg(order_id, ', ' order by order_id) as order_ids,
    from history.deliveries
    where run_id = $run_id
    group by route_id, sequence
)

select
    stops.depot_id,
    stops.route_id,
    routes.delivery_date,
    routes.vehicle_type,
    stops.sequence,
    stops.dealer_id,
    dealers.name,
    stops.lat,
    stops.lon,
    stop_orders.order_ids,
    stop_orders.quantity,
    stops.load,
    stops.volume,
    stops.leg_km,
    dealers.opens,
    dealers.closes,
    stops.arrival_min,
    stops.start_min - stops.arrival_min as waiting_min,
    stops.start_min,
    stops.departure_min,
from history.stops as stops
inner join (from history.routes where run_id = $run_id) as routes using (route_id)
left join (from history.dealers where run_id = $run_id) as dealers using (dealer_id)
left join stop_orders using (route_id, sequence)
where stops.run_id = $run_id
order by stops.depot_id, length(stops.route_id), stops.route_id, stops.sequence
