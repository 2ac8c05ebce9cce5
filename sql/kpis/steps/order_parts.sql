-- A row for each order, each delivery and each part left out, so that any grouping of them adds up.
--
-- Cost to serve: a route's cost and distance are shared among its deliveries in proportion to load times
-- the distance from the depot to the dealer. Where that is zero for the whole route, the shares go by load,
-- and where the load is zero too, by quantity.
with weighed as (
    select
        deliveries.order_id,
        deliveries.route_id,
        deliveries.sequence,
        deliveries.quantity,
        deliveries.load,
        deliveries.load * coalesce(stops.direct_km, 0) as load_km,
    from deliveries
    inner join stops using (route_id, sequence)
),

route_sums as (
    select route_id, sum(load_km) as load_km, sum(load) as load, sum(quantity) as quantity
    from weighed
    group by route_id
),

shares as (
    select
        weighed.*,
        coalesce(
            ratio(weighed.load_km, route_sums.load_km),
            ratio(weighed.load, route_sums.load),
            ratio(weighed.quantity, route_sums.quantity)
        ) as route_share,
    from weighed
    inner join route_sums using (route_id)
),

parts as (
    select order_id, quantity as ordered_quantity from orders
    union all by name
    select order_id, quantity as unplanned_quantity from unplanned
    union all by name
    select
        shares.order_id,
        shares.route_id,
        shares.route_id || '/' || shares.sequence as stop_key,
        shares.quantity as planned_quantity,
        shares.load,
        shares.route_share * routes.distance_km as distance_km,
        shares.route_share * routes.cost as cost,
    from shares
    inner join routes using (route_id)
)

select
    orders.depot_id,
    orders.dealer_id,
    orders.product_id,
    parts.order_id,
    parts.route_id,
    parts.stop_key,
    coalesce(parts.ordered_quantity, 0) as ordered_quantity,
    coalesce(parts.planned_quantity, 0) as planned_quantity,
    coalesce(parts.unplanned_quantity, 0) as unplanned_quantity,
    coalesce(parts.load, 0) as load,
    coalesce(parts.distance_km, 0) as distance_km,
    coalesce(parts.cost, 0) as cost,
from parts
inner join orders using (order_id)
