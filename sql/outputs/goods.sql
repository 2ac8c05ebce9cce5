-- One row per order or return, or part of one, on a stop, with any hours of its own. A return has
-- `collected_quantity` for `quantity`.
with goods as (
    select route_id, sequence, order_id, product_id, quantity, false as is_return
    from history.deliveries
    where run_id = $run_id
    union all by name
    select route_id, sequence, order_id, product_id, quantity as collected_quantity, true as is_return
    from history.collections
    where run_id = $run_id
),

own_hours as (
    select order_id, false as is_return, opens, closes from history.orders where run_id = $run_id
    union all
    select order_id, true, opens, closes from history.returns where run_id = $run_id
)

select *
from goods
left join own_hours using (order_id, is_return)
order by route_id, sequence, is_return, order_id
