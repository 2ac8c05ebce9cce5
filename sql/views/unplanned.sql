-- One row is an order, or a part of it, that was left out.
select
    run_id,
    week,
    order_id,
    dealer_id,
    depot_id,  -- The depot, if the order has one.
    product_id,
    quantity,  -- Quantity left out, in the orders' units.
    reason,  -- unknown_dealer, unknown_depot, unknown_product, bad_location, unreachable, too_far, closed, no_vehicle or fleet_full.
    detail,  -- The reason as a sentence.
from stored.unplanned()
