-- One row is a week beside those before it. Weeks are calendar weeks: a change is null if the week before
-- has no plan, and a mean is over the planned ones among this week and the three before.
with weeks as (
    select kpi_week.*, runs.week_start
    from main.runs
    inner join history.kpi_week using (run_id)
),

trends as (
    select
        *,
        planned_quantity - max(planned_quantity) over week_before as planned_quantity_change,
        route_count - max(route_count) over week_before as route_count_change,
        distance_km - max(distance_km) over week_before as distance_km_change,
        cost - max(cost) over week_before as cost_change,
        max(cost) over week_before as cost_before,
        count(*) over four_weeks as week_count_4w,
        avg(planned_quantity) over four_weeks as planned_quantity_mean_4w,
        avg(route_count) over four_weeks as route_count_mean_4w,
        avg(distance_km) over four_weeks as distance_km_mean_4w,
        avg(cost) over four_weeks as cost_mean_4w,
        avg(coalesce(utilisation * capacity, 0)) over four_weeks as load_mean_4w,
        avg(capacity) over four_weeks as capacity_mean_4w,
    from weeks
    window
        week_before as (order by week_start - date '2000-01-03' range between 7 preceding and 7 preceding),
        four_weeks as (order by week_start - date '2000-01-03' range between 21 preceding and current row)
)

select
    run_id,
    week,
    week_start,
    planned_quantity,
    route_count,
    distance_km,
    cost,
    planned_quantity_change,  -- Change from the week before, in the orders' units.
    route_count_change,  -- Change from the week before, in routes.
    distance_km_change,  -- Change from the week before, in km.
    cost_change,  -- Change from the week before, in money.
    cost_change / nullif(cost_before, 0) as cost_change_share,  -- As a fraction of the cost before.
    week_count_4w,  -- Number of planned weeks in the means, from 1 to 4.
    planned_quantity_mean_4w,  -- Four-week mean, in the orders' units.
    route_count_mean_4w,  -- Four-week mean, in routes.
    distance_km_mean_4w,  -- Four-week mean, in km.
    cost_mean_4w,  -- Four-week mean, in money.
    cost_mean_4w / nullif(planned_quantity_mean_4w, 0) as cost_per_unit_4w,  -- Four weeks' money per unit.
    load_mean_4w / nullif(capacity_mean_4w, 0) as utilisation_4w,  -- Over four weeks, from 0 to 1.
from trends
