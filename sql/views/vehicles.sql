-- One row is a type of truck at a depot that the run planned.
select
    run_id,
    week,
    vehicle_type,
    depot_id,  -- The depot that has it.
    capacity,  -- Most that it carries, in load units.
    volume,  -- Most that it holds, in volume units; null for no limit.
    count,  -- Number of routes that a depot can run with it in one horizon; null for no limit.
    max_duration_min,  -- Longest route, in minutes; null for no limit.
    opens,  -- Earliest departure, in minutes since midnight.
    closes,  -- Latest return, in minutes since midnight.
    fixed_cost,  -- Cost of sending it out, in money per route.
    cost_per_km,  -- Cost of distance, in money per km.
    cost_per_hour,  -- Cost of time, in money per hour.
from stored.vehicles()
