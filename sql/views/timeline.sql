-- One row is an activity of a truck under a timetable. A route's rows have no gaps, and standing at the depot
-- has no row.
select
    run_id,
    week,
    depot_id,
    truck_id,
    route_id,  -- The route; for a reload, the one that it loads.
    activity,  -- reload, drive, wait, service, break, or rest for a night away.
    starts_at,  -- When it starts, on the local clock.
    ends_at,  -- When it ends, on the local clock.
    dealer_id,  -- The dealer or customer, for a service.
    distance_km,  -- Distance, for a drive, in km.
from stored.timeline()
