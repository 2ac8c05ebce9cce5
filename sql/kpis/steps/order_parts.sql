-- A row for each order and return, each part on a stop and each part left out, so that any grouping of them
-- adds up. A given route's stop with no goods has a row too.
--
-- Cost to serve: a route's cost and distance are shared among its deliveries and collections in proportion to
-- load times the distance from the depot to the dealer. Where that is zero for the whole route, the shares go
-- by load, where the load is zero too by quantity, and on a route with no goods by stop.
with weighed as (
    select
        stops.depot_id,
        stops.dealer_id,
        stops.route_id,
        stops.sequence,
        moved.is_return,
        moved.order_id,
        coalesce(moved.quantity, 0) as quantity,
        coalesce(moved.load, 0) as load,
        coalesce(moved.load * stops.direct_km, 0) as load_km,
    from stops
    left join moved using (route_id, sequence)
),

shares as (
    select
        *,
        coalesce(
            ratio(load_km, sum(load_km) over route),
            ratio(load, sum(load) over route),
            ratio(quantity, sum(quantity) over route),
            1 / count(*) over route
        ) as route_share,
    from weighed
    window route as (partition by route_id)
),

parts as (
    select is_return, order_id, quantity as asked from wanted
    union all by name
    select is_return, order_id, quantity as missed from left_out
    union all by name
    select
        shares.is_return,
        shares.order_id,
        shares.depot_id,
        shares.dealer_id,
        shares.route_id,
        shares.route_id || '/' || shares.sequence as stop_key,
        shares.quantity as carried,
        shares.load,
        shares.route_share * trips.distance_km as distance_km,
        shares.route_share * trips.cost as cost,
        shares.route_share * trips.carrier_cost as carrier_cost,
    from shares
    inner join trips using (route_id)
)

select
    coalesce(wanted.depot_id, parts.depot_id) as depot_id,
    coalesce(wanted.dealer_id, parts.dealer_id) as dealer_id,
    wanted.product_id,
    if(is_return, null, order_id) as order_id,
    parts.route_id,
    parts.stop_key,
    if(is_return, 0, coalesce(parts.asked, 0)) as ordered_quantity,
    if(is_return, 0, coalesce(parts.carried, 0)) as planned_quantity,
    if(is_return, 0, coalesce(parts.missed, 0)) as unplanned_quantity,
    if(is_return, coalesce(parts.carried, 0), 0) as collected_quantity,
    if(is_return, coalesce(parts.missed, 0), 0) as uncollected_quantity,
    if(is_return, 0, coalesce(parts.load, 0)) as load,
    coalesce(parts.distance_km, 0) as distance_km,
    coalesce(parts.cost, 0) as cost,
    coalesce(parts.carrier_cost, 0) as carrier_cost,
from parts
left join wanted using (is_return, order_id)
