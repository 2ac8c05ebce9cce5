-- One row is a truck's trip from its depot and back.
select
    run_id,
    week,
    depot_id,
    route_id,
    network_id,
    delivery_date,
    vehicle_type,
    stop_count,
    load,
    capacity,  -- Capacity of the truck, in load units.
    volume,
    volume_capacity,  -- Most that the truck holds, in volume units; null for no limit.
    distance_km,
    return_km,
    departure_min,  -- When it leaves the depot, in minutes since midnight.
    return_min,  -- When it is back, in minutes since midnight.
    driving_min,
    service_min,
    waiting_min,
    duration_min,
    cost,
from stored.routes()
