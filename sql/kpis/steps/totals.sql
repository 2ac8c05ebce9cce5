-- The measures of each depot and, where `is_week`, of the whole run. Every ratio is a ratio of sums.
with ordered as (
    select
        grouping(depot_id) = 1 as is_week,
        depot_id,
        count(distinct dealer_id) filter (route_id is not null) as dealer_count,
        count(distinct order_id) as order_count,
        coalesce(sum(ordered_quantity), 0) as ordered_quantity,
        coalesce(sum(planned_quantity), 0) as planned_quantity,
        coalesce(sum(unplanned_quantity), 0) as unplanned_quantity,
        coalesce(sum(collected_quantity), 0) as collected_quantity,
        coalesce(sum(uncollected_quantity), 0) as uncollected_quantity,
    from order_parts
    group by rollup (depot_id)
),

driven as (
    select
        grouping(depot_id) = 1 as is_week,
        depot_id,
        count(*) as route_count,
        sum(stop_count) as stop_count,
        sum(load) as load,
        sum(fleet_load) as fleet_load,
        sum(capacity) as capacity,
        ratio(sum(volume) filter (volume_capacity is not null), sum(volume_capacity)) as volume_utilisation,
        sum(distance_km) as distance_km,
        sum(return_km) as return_km,
        sum(driving_min) as driving_min,
        sum(service_min) as service_min,
        sum(waiting_min) as waiting_min,
        sum(duration_min) as duration_min,
        sum(cost) as cost,
        max(distance_km) filter (not is_shipment) as longest_route_km,
        min(distance_km) filter (not is_shipment) as shortest_route_km,
        count(distinct (depot_id, truck_id)) filter (truck_id is not null) as truck_count,
        sum(night_count) as night_count,
        sum(break_min) as break_min,
        sum(carrier_cost) as carrier_cost,
        count(*) filter (is_shipment) as shipment_count,
        sum(violation_count) as violation_count,
    from trips
    left join (select route_id, count(*) as violation_count from violations group by all) using (route_id)
    group by rollup (depot_id)
),

baselines as (
    select
        grouping(depot_id) = 1 as is_week,
        depot_id,
        full_sum(fewest_routes) as fewest_routes,
        full_sum(savings_cost) as savings_cost,
        full_sum(savings_distance_km) as savings_distance_km,
    from solves
    group by rollup (depot_id)
),

sums as (
    select
        ordered.*,
        coalesce(columns(
            driven.* exclude (is_week, depot_id, volume_utilisation, longest_route_km, shortest_route_km)
        ), 0),
        driven.volume_utilisation,
        driven.longest_route_km,
        driven.shortest_route_km,
        baselines.* exclude (is_week, depot_id),
    from ordered
    left join driven
        on ordered.is_week = driven.is_week and ordered.depot_id is not distinct from driven.depot_id
    left join baselines
        on ordered.is_week = baselines.is_week and ordered.depot_id is not distinct from baselines.depot_id
)

-- Trucks, nights and breaks are not known to be none unless the run tells of them.
select
    * replace (
        if(exists (from routes where truck_id is not null), truck_count, null) as truck_count,
        if(exists (from timeline), night_count, null) as night_count,
        if(exists (from timeline), break_min, null) as break_min
    ),
    ratio(planned_quantity, ordered_quantity) as delivered_share,
    ratio(route_count, fewest_routes) as routes_per_fewest,
    savings_cost - cost as saved_cost,
    savings_distance_km - distance_km as saved_km,
    ratio(savings_cost - cost, savings_cost) as saved_share,
from with_ratios('sums')
