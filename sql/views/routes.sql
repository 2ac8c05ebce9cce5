-- One row is a truck's trip from its depot and back, or a shipment: one stop that the carrier serves.
select
    run_id,
    week,
    depot_id,
    route_id,
    network_id,
    delivery_date,  -- The day that it leaves; null under horizon week with no timetable.
    vehicle_type,  -- The type of truck; carrier for a shipment.
    stop_count,
    load,  -- Load that it leaves with, in load units.
    capacity,  -- Capacity of the truck, in load units; 0 for a shipment.
    volume,
    volume_capacity,  -- Most that the truck holds, in volume units; null for no limit.
    distance_km,
    return_km,
    departure_min,  -- When it leaves the depot, in minutes since midnight.
    return_min,  -- When it is back, in minutes since the midnight before it left.
    driving_min,
    service_min,
    waiting_min,
    duration_min,
    cost,
    truck_id,
    departs_at,  -- When it leaves the depot, on the local clock; null with no timetable.
    returns_at,  -- When it is back, on the local clock; null with no timetable.
    night_count,
    break_min,
from stored.routes()
