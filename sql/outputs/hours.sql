-- One row per time of day at which a dealer is open, for the dealers that have such rows.
select dealer_id, days, opens, closes
from history.hours
where run_id = $run_id
order by dealer_id, opens, closes, days
