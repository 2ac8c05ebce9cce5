-- The run and its week's KPIs: one row.
select
    runs.scenario,
    runs.is_current,
    runs.created_at,
    runs.method,
    runs.version,
    runs.settings ->> '$.network.source' as network_source,
    runs.is_given,
    kpi_week.*,
from history.runs as runs
inner join history.kpi_week as kpi_week using (run_id)
where runs.run_id = $run_id
