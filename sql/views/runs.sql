-- One row is a published run.
with promoted as (
    select run_id, max(promoted_at) as promoted_at
    from stored.promotions()
    group by run_id
),

-- A run claims its week whenever it is promoted, and when it is made, unless something speaks against it.
claims as (
    select
        runs.* replace (make_timestamp(epoch_us(runs.created_at)) as created_at),
        greatest(
            case
                when runs.scenario is null and runs.is_held is not true and runs.has_violations is not true
                    then epoch_us(runs.created_at)
            end,
            epoch_us(promoted.promoted_at)
        ) as claimed_at,
    from stored.runs() as runs
    left join promoted using (run_id)
),

-- The latest claim wins. The fourth of January is always in a year's first ISO week.
ranked as (
    select
        *,
        claimed_at is not null
        and row_number() over (partition by week order by claimed_at desc nulls last, run_id desc) = 1
            as is_current,
        date_trunc('week', make_date(week[:4]::integer, 1, 4))::date + 7 * (week[7:]::integer - 1)
            as week_start,
    from claims
)

select
    run_id,
    week,
    week_start,
    scenario,  -- The scenario's name; null outside a scenario.
    is_current,  -- Whether this is the week's current plan.
    created_at,  -- When it was published, in UTC.
    method,  -- The solver's method.
    seed,  -- The solver's random seed.
    settings,  -- The settings used, as JSON.
    input_hash,  -- A hash of all that decides the plan; equal hashes mean an unchanged week.
    version,  -- The release of milkrun that made it.
    kept_run_id,  -- The run whose routes it kept (plan --keep), if any.
    coalesce(is_held, false) as is_held,  -- Whether the guard held it, so that only a promotion makes it current.
    coalesce(is_given, false) as is_given,  -- Whether its routes come from a file.
    coalesce(has_violations, false) as has_violations,  -- Whether its routes break a rule, which also holds it.
from ranked
