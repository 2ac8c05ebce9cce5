-- The run that was its week's current plan when this one was published, if there was one.
with this_run as (
    select week, created_at from history.runs where run_id = $run_id
),

claims as (
    select run_id, week, created_at as claimed_at
    from history.runs
    where scenario is null and not is_held and not has_violations
    union all
    select run_id, week, promoted_at from history.promotions
)

select run_id
from claims
inner join this_run using (week)
where claimed_at < this_run.created_at
order by claimed_at desc, run_id desc
limit 1
