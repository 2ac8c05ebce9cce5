-- The scenarios of given routes that share weeks with this run's series of plans, those with most first.
-- `series` is what that is called in a comparison.
with this_run as (
    select if(is_current or is_given, null, scenario) as scenario
    from history.runs
    where run_id = $run_id
),

planned_weeks as (
    select runs.week
    from history.runs as runs, this_run
    where if(this_run.scenario is null, runs.is_current, runs.scenario = this_run.scenario)
),

latest as (
    select scenario, week, is_given
    from history.runs
    where scenario is not null and week in (from planned_weeks)
    qualify row_number() over (partition by scenario, week order by created_at desc, run_id desc) = 1
)

select latest.scenario, coalesce(any_value(this_run.scenario), 'current') as series
from latest, this_run
group by latest.scenario
having bool_and(is_given)
order by count(*) desc, latest.scenario
