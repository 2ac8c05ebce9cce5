-- The cost to serve, and the depots' costs, each add up to the cost of the routes.
with costs as (
    select 'costs to serve' as source, coalesce(sum(cost), 0) as cost from order_parts
    union all
    select 'depots'' costs', coalesce(sum(cost), 0) from totals where not is_week
)

select concat('the ', costs.source, ' come to ', costs.cost, ', but the routes cost ', totals.cost)
from costs, totals
where totals.is_week and differs(totals.cost, costs.cost)
