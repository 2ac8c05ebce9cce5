-- A promotion is dated after all that its week has seen, so it takes effect even if this clock is behind.
with events as (
    select created_at as happened_at from history.runs where week = $week
    union all
    select promoted_at from history.promotions where week = $week
)

select
    $run_id as run_id,
    $week as week,
    greatest($now, max(happened_at) + interval 1 microsecond) as promoted_at,
from events
