-- One row per order, or part of one, that was left out, with its dealer's place where that is known.
select
    unplanned.depot_id,
    unplanned.order_id,
    unplanned.dealer_id,
    dealers.name,
    dealers.lat,
    dealers.lon,
    unplanned.product_id,
    orders.date,
    unplanned.quantity,
    unplanned.reason,
    unplanned.detail,
from history.unplanned as unplanned
left join (from history.dealers where run_id = $run_id) as dealers using (dealer_id)
left join (from history.orders where run_id = $run_id) as orders using (order_id)
where unplanned.run_id = $run_id
order by unplanned.reason, unplanned.depot_id, unplanned.dealer_id, unplanned.order_id
