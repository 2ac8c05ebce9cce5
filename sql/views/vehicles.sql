-- One row is a type of truck, or one named truck, at a depot that the run planned.
select
    run_id,
    week,
    vehicle_type,
    depot_id,  -- The depot that has it.
    capacity,  -- Most that it carries, in load units.
    volume,  -- Most that it holds, in volume units; null for no limit.
    count,  -- Number of trucks under a timetable, and else of routes in one horizon; null for no limit.
    max_duration_min,  -- Longest route, in minutes; null for no limit.
    opens,  -- Earliest departure, in minutes since midnight.
    closes,  -- Latest return, in minutes since midnight.
    fixed_cost,  -- Cost of sending it out, in money per route.
    cost_per_km,  -- Cost of distance, in money per km.
    cost_per_hour,  -- Cost of time, in money per hour.
    truck_id,  -- The truck, if the row is one named truck.
    cost_per_night,  -- Cost of a night away, in money; null with no timetable.
    cost_per_day,  -- Cost of a shift worked, in money; null with no timetable.
    cost_per_week,  -- Cost of using a truck at all, in money; null with no timetable.
from stored.vehicles()
