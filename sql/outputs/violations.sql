-- One row per rule that a given route breaks.
select
    violations.* exclude (run_id, week),
    dealers.name,
from history.violations as violations
left join (from history.dealers where run_id = $run_id) as dealers using (dealer_id)
where violations.run_id = $run_id
order by violations.depot_id, length(route_id), route_id, rule, dealer_id, detail
