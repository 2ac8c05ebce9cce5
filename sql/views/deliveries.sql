-- One row is an order, or a part of it, on a stop.
select
    run_id,
    week,
    depot_id,
    route_id,
    sequence,
    order_id,
    dealer_id,
    product_id,
    quantity,  -- Quantity delivered, in the orders' units.
    load,
    volume,
from stored.deliveries()
