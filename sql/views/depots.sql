-- One row is a depot that the run used.
select
    run_id,
    week,
    depot_id,
    name,
    lat,
    lon,
    opens,  -- Earliest departure, in minutes since midnight.
    closes,  -- Latest return, in minutes since midnight.
from stored.depots()
