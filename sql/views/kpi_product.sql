-- One row is a product that has orders in a week, with its cost to serve.
select * replace (
    coalesce(collected_quantity, 0) as collected_quantity,
    coalesce(uncollected_quantity, 0) as uncollected_quantity,
    coalesce(carrier_cost, 0) as carrier_cost
)
from stored.kpi_product()
