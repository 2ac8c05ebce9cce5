-- Trucks are those of the week that needs most.
with sums as (
    select
        side,
        sum(route_count) as route_count,
        sum(stop_count) as stop_count,
        sum(ordered_quantity) as ordered_quantity,
        sum(planned_quantity) as planned_quantity,
        sum(unplanned_quantity) as unplanned_quantity,
        sum(distance_km) as distance_km,
        sum(duration_min) as duration_min,
        sum(cost) as cost,
        sum(cost) / nullif(sum(planned_quantity), 0) as cost_per_unit,
        sum(utilisation * capacity) / nullif(sum(capacity), 0) as utilisation,
        max(truck_count) as truck_count,
        sum(night_count) as night_count,
        sum(collected_quantity) as collected_quantity,
        sum(carrier_cost) as carrier_cost,
        sum(violation_count) as violation_count,
    from side_weeks
    group by side
),

-- Turned on its side by hand, since `unpivot` would not keep the measures in this order.
measures as (
    select
        side,
        unnest([
            'route_count', 'stop_count', 'ordered_quantity', 'planned_quantity', 'unplanned_quantity',
            'distance_km', 'duration_min', 'cost', 'cost_per_unit', 'utilisation',
            'truck_count', 'night_count', 'collected_quantity', 'carrier_cost', 'violation_count'
        ]) as measure,
        unnest([
            route_count, stop_count, ordered_quantity, planned_quantity, unplanned_quantity,
            distance_km, duration_min, cost, cost_per_unit, utilisation,
            truck_count, night_count, collected_quantity, carrier_cost, violation_count
        ]) as figure,
        unnest(range(15)) as place,
    from sums
)

select
    a.measure,
    a.figure as a,
    b.figure as b,
    b.figure - a.figure as change,
    (b.figure - a.figure) / nullif(a.figure, 0) as change_share,
from measures as a
inner join measures as b using (place)
where a.side = 'a' and b.side = 'b'
order by place
