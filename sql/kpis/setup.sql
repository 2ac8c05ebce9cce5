-- One thread adds in one order, so the same plan has the same KPIs to the last digit.
set threads = 1;

create macro ratio(part, whole) as part / nullif(whole, 0);

create macro noun(is_return) as if(is_return, 'return ', 'order ');

-- The named table of routes, depots or weeks, with the ratios that they all have.
create macro with_ratios(sums) as table
select
    *,
    ratio(fleet_load, capacity) as utilisation,
    ratio(cost, planned_quantity) as cost_per_unit,
    ratio(distance_km, planned_quantity) as km_per_unit,
    ratio(cost, stop_count) as cost_per_stop,
    ratio(distance_km, stop_count) as km_per_stop,
from query_table(sums);

-- Null if any term is: a baseline that leaves out some searches is no baseline.
create macro full_sum(term) as case when count(term) = count(*) then sum(term) end;

-- True unless both are numbers that differ by no more than rounding.
create macro differs(a, b) as not coalesce(isfinite(a - b) and abs(a - b) <= 1e-6 * (1 + abs(a)), false);
