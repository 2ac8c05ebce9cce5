-- One row is a return, or a part of it, collected on a stop.
select
    run_id,
    week,
    depot_id,
    route_id,
    sequence,
    order_id,  -- The return.
    dealer_id,
    product_id,
    quantity,  -- Quantity collected, in the orders' units; positive.
    load,  -- Load collected, in load units.
    volume,  -- Volume collected, in volume units.
from stored.collections()
