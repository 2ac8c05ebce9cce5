-- One row per week: this run, among the current plans or, for a scenario, among its latest runs.
with this_run as (
    select scenario, is_current
    from history.runs
    where run_id = $run_id
),

peers as (
    select runs.run_id
    from history.runs as runs, this_run
    where
        runs.run_id = $run_id
        or case
            when this_run.is_current or this_run.scenario is null then runs.is_current
            else runs.scenario = this_run.scenario
        end
    qualify row_number() over (
        partition by runs.week order by runs.run_id = $run_id desc, runs.created_at desc
    ) = 1
)

select kpi_week.*
from history.kpi_week as kpi_week
inner join peers using (run_id)
order by kpi_week.week
