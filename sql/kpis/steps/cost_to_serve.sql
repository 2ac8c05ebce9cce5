-- A row for each dealer, and one for each product.
select
    grouping(dealer_id) = 0 as is_dealer,
    dealer_id,
    product_id,
    count(distinct stop_key) as stop_count,
    sum(ordered_quantity) as ordered_quantity,
    sum(planned_quantity) as planned_quantity,
    sum(unplanned_quantity) as unplanned_quantity,
    sum(load) as load,
    sum(distance_km) as distance_km,
    sum(cost) as cost,
    ratio(sum(cost), sum(planned_quantity)) as cost_per_unit,
    sum(collected_quantity) as collected_quantity,
    sum(uncollected_quantity) as uncollected_quantity,
    sum(carrier_cost) as carrier_cost,
from order_parts
group by grouping sets (dealer_id, product_id)
