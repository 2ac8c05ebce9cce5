-- The dealers that are served differently. `change` is the first of these that holds in any week: added or
-- dropped (served on one side only), depot, quantity, route (another day, type of truck or set of dealers).
with visits as materialized (
    select pair, side, run_id, route_id, dealer_id, depot_id
    from sides
    inner join history.stops using (run_id)
),

-- Route ids mean nothing from one run to the next, so a route is known by what it is.
trips as (
    select
        side,
        run_id,
        route_id,
        hash(list_sort(list(dealer_id)), any_value(vehicle_type), isodow(any_value(delivery_date))) as trip,
    from visits
    inner join history.routes using (run_id, route_id)
    group by side, run_id, route_id
),

served as (
    select pair, side, dealer_id, list_sort(list(distinct depot_id)) as depots, list_sort(list(trip)) as trips
    from visits
    inner join trips using (side, run_id, route_id)
    group by all
),

service as materialized (
    select pair, side, run_id, dealer_id, depots, trips, planned_quantity, cost
    from sides
    inner join history.kpi_dealer using (run_id)
    inner join served using (pair, side, dealer_id)
),

weekly as (
    select
        dealer_id,
        coalesce(b.run_id, a.run_id) as run_id,
        a.depots as depots_a,
        b.depots as depots_b,
        coalesce(a.planned_quantity, 0) as quantity_a,
        coalesce(b.planned_quantity, 0) as quantity_b,
        coalesce(a.cost, 0) as cost_a,
        coalesce(b.cost, 0) as cost_b,
        case
            when a.side is null then 1
            when b.side is null then 2
            when a.depots != b.depots then 3
            when abs(quantity_b - quantity_a) > 1e-9 * quantity_a then 4
            when a.trips != b.trips then 5
        end as change_rank,
    from (select * from service where side = 'a') as a
    full join (select * from service where side = 'b') as b using (pair, dealer_id)
)

select
    dealer_id,
    arg_max(dealers.name, dealers.week) as name,
    ['added', 'dropped', 'depot', 'quantity', 'route'][min(change_rank)] as change,
    count(change_rank) as weeks_changed,
    coalesce(array_to_string(list_sort(list_distinct(flatten(list(depots_a)))), ', '), '') as depots_a,
    coalesce(array_to_string(list_sort(list_distinct(flatten(list(depots_b)))), ', '), '') as depots_b,
    sum(quantity_a) as planned_quantity_a,
    sum(quantity_b) as planned_quantity_b,
    sum(cost_a) as cost_a,
    sum(cost_b) as cost_b,
    sum(cost_b) - sum(cost_a) as cost_change,
from weekly
left join history.dealers using (run_id, dealer_id)
group by dealer_id
having weeks_changed > 0
order by abs(cost_change) desc, dealer_id
