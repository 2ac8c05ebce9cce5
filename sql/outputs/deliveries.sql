-- One row per order, or part of one, on a stop.
select
    route_id,
    sequence,
    order_id,
    product_id,
    quantity,
from history.deliveries
where run_id = $run_id
order by route_id, sequence, order_id
