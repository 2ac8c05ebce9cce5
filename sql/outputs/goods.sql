-- One row per order or return, or part of one, on a stop. A return has `collected_quantity` for `quantity`.
with goods as (
    select route_id, sequence, order_id, product_id, quantity, false as is_return
    from history.deliveries
    where run_id = $run_id
    union all by name
    select route_id, sequence, order_id, product_id, quantity as collected_quantity, true as is_return
    from history.collections
    where run_id = $run_id
)

select *
from goods
order by route_id, sequence, is_return, order_id
