-- One row is a depot that has orders in a week. The depots' counts and sums add up to kpi_week, but for
-- dealer_count.
select * replace (
    coalesce(collected_quantity, 0) as collected_quantity,
    coalesce(uncollected_quantity, 0) as uncollected_quantity,
    coalesce(carrier_cost, 0) as carrier_cost,
    coalesce(shipment_count, 0) as shipment_count,
    coalesce(violation_count, 0) as violation_count
)
from stored.kpi_depot()
