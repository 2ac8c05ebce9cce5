-- One row per activity, route by route in the order of time. A service has its stop's `sequence`.
select
    * exclude (run_id, week, place),
    epoch(ends_at - starts_at) / 60 as duration_min,
    case
        when activity = 'service' then row_number() over (
            partition by route_id, activity order by starts_at, ends_at, place
        )
    end as sequence,
from (select *, row_number() over () as place from history.timeline where run_id = $run_id)
order by route_id, starts_at, ends_at, place
