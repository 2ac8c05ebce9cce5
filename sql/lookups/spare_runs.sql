-- The runs that `prune` may delete, each week's latest last.
with ranked as (
    select
        *,
        row_number() over (partition by week, scenario order by created_at desc, run_id desc) = 1 as is_latest,
        max(run_id) filter (is_current and scenario is null) over (partition by week) as latest_kept_id,
    from history.runs
    where week < $before
)

select
    run_id,
    week,
    input_hash,
    is_latest and not (is_held or has_violations) as is_overruled,
    latest_kept_id,
from ranked
where not is_current and not (is_latest and scenario is not null)
order by week, created_at
