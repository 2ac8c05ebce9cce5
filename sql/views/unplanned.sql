-- One row is an order or a return, or a part of one, that was left out.
select
    run_id,
    week,
    order_id,
    dealer_id,
    depot_id,  -- The depot, if the order has one.
    product_id,
    quantity,  -- Quantity left out, in the orders' units.
    reason,  -- unknown_dealer, unknown_depot, unknown_product, bad_location, unreachable, too_far, closed, no_day, no_vehicle, fleet_full or not_routed.
    detail,  -- The reason as a sentence.
    coalesce(is_return, false) as is_return,  -- Whether it is a row of returns, and not of orders.
from stored.unplanned()
