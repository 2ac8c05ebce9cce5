-- One row per stop, with its dealer, its orders and its returns.
with stop_orders as (
    select
        route_id,
        sequence,
        sum(quantity order by order_id) as quantity,
        string_agg(order_id, ', ' order by order_id) as order_ids,
    from history.deliveries
    where run_id = $run_id
    group by route_id, sequence
),

stop_returns as (
    select
        route_id,
        sequence,
        sum(quantity order by order_id) as quantity,
        string_agg(order_id, ', ' order by order_id) as order_ids,
    from history.collections
    where run_id = $run_id
    group by route_id, sequence
),

-- A break or a night's rest between arrival and service is no waiting.
pauses as (
    select stops.route_id, stops.sequence, sum(epoch(timeline.ends_at - timeline.starts_at)) / 60 as minutes
    from (from history.stops where run_id = $run_id) as stops
    inner join (from history.timeline where run_id = $run_id and activity in ('break', 'rest')) as timeline
        on stops.route_id = timeline.route_id
    where
        epoch(stops.starts_at - timeline.starts_at) / 60 between 1e-4 and stops.start_min - stops.arrival_min + 1e-4
    group by all
)

select
    stops.depot_id,
    stops.route_id,
    coalesce(stops.delivery_date, routes.delivery_date) as delivery_date,
    routes.vehicle_type,
    stops.sequence,
    stops.dealer_id,
    dealers.name,
    stops.lat,
    stops.lon,
    stop_orders.order_ids,
    coalesce(stop_orders.quantity, 0) as quantity,
    stops.load,
    stops.volume,
    stops.leg_km,
    dealers.opens,
    dealers.closes,
    stops.arrival_min,
    greatest(stops.start_min - stops.arrival_min - coalesce(pauses.minutes, 0), 0) as waiting_min,
    stops.start_min,
    stops.departure_min,
    routes.truck_id,
    stops.starts_at,
    stop_returns.order_ids as return_ids,
    stop_returns.quantity as collected_quantity,
    stops.pickup_load,
    stops.on_board,
from history.stops as stops
inner join (from history.routes where run_id = $run_id) as routes using (route_id)
left join (from history.dealers where run_id = $run_id) as dealers using (dealer_id)
left join stop_orders using (route_id, sequence)
left join stop_returns using (route_id, sequence)
left join pauses using (route_id, sequence)
where stops.run_id = $run_id
order by stops.depot_id, length(stops.route_id), stops.route_id, stops.sequence
