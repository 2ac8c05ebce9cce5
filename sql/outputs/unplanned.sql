-- One row per order or return, or part of one, that was left out, with its dealer's place where that is
-- known. A return has `uncollected_quantity` for `quantity`.
with wanted as (
    select false as is_return, order_id, date from history.orders where run_id = $run_id
    union all
    select true, order_id, date from history.returns where run_id = $run_id
)

select
    unplanned.depot_id,
    unplanned.order_id,
    unplanned.dealer_id,
    dealers.name,
    dealers.lat,
    dealers.lon,
    unplanned.product_id,
    wanted.date,
    if(is_return, null, unplanned.quantity) as quantity,
    unplanned.reason,
    unplanned.detail,
    is_return,
    if(is_return, unplanned.quantity, null) as uncollected_quantity,
from history.unplanned as unplanned
left join (from history.dealers where run_id = $run_id) as dealers using (dealer_id)
left join wanted using (is_return, order_id)
where unplanned.run_id = $run_id
order by unplanned.reason, unplanned.depot_id, unplanned.dealer_id, is_return, unplanned.order_id
