-- One row is a route, with its ratios.
select * replace (
    coalesce(collected_quantity, 0) as collected_quantity,
    coalesce(carrier_cost, 0) as carrier_cost
)
from stored.kpi_route()
