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
    arrival_min,  -- When the truck arrives, in minutes since midnight.
    start_min,  -- When service starts, in minutes since midnight.
    departure_min,  -- When the truck leaves, in minutes since midnight.
from stored.stops()
