-- One row is a route, with how many of its dealers rode together in the calendar week before.
with weeks as (
    select
        run_id,
        week,
        week_start,
        week_start - lag(week_start) over (order by week_start) = 7 as has_week_before,
    from main.runs
),

visits as materialized (
    select distinct weeks.*, stops.depot_id, stops.route_id, stops.dealer_id
    from weeks
    inner join history.stops using (run_id)
),

-- Routes meet through their dealers, never pair by pair. A dealer's many full loads would still meet
-- each other, and ride with nobody, so they are set aside first.
shared_visits as materialized (
    select * from visits
    qualify count(*) over (partition by run_id, route_id) > 1
),

groups as (
    select this.run_id, this.route_id, earlier.route_id as previous_route_id, count(*) as together_count
    from shared_visits as this
    inner join shared_visits as earlier
        on this.dealer_id = earlier.dealer_id and this.week_start - 7 = earlier.week_start
    group by all
    having count(*) > 1
),

largest_groups as (
    select * from groups
    qualify row_number() over (
        partition by run_id, route_id order by together_count desc, previous_route_id
    ) = 1
),

sizes as (
    select run_id, week, has_week_before, depot_id, route_id, count(*) as dealer_count
    from visits
    group by all
),

compared as (
    select
        sizes.*,
        previous_route_id,
        case when has_week_before then coalesce(together_count, 0) end as together_count,
    from sizes
    left join largest_groups using (run_id, route_id)
)

select
    run_id,
    week,
    depot_id,
    route_id,
    dealer_count,
    together_count,  -- Most dealers that shared one route then; 0 if no two did; null if no plan then.
    together_count / dealer_count as together_share,  -- together_count over dealer_count, from 0 to 1.
    previous_route_id,  -- The route that they shared.
from compared
