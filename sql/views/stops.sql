-- One row is a visit to a dealer.
select
    run_id,
    week,
    depot_id,
    route_id,
    sequence,
    dealer_id,
    lat,
    lon,
    load,
    volume,
    leg_km,  -- Distance from the stop before, or from the depot, in km.
    direct_km,  -- Distance from the depot with no stop between, in km.
    arrival_min,  -- When the truck arrives, in minutes since the midnight before its route left.
    start_min,  -- When service starts, in minutes since the midnight before its route left.
    departure_min,  -- When the truck leaves, in minutes since the midnight before its route left.
    delivery_date,
    starts_at,  -- When service starts, on the local clock; null with no timetable.
    pickup_load,  -- Load collected, in load units; null if returns are off.
    on_board,  -- Load on the truck as it leaves the stop, in load units; null if returns are off.
from stored.stops()
