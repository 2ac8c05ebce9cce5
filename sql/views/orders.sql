-- One row is an order of the week, delivered or not. Goods to bring back are in returns.
select
    run_id,
    week,
    order_id,
    dealer_id,
    product_id,
    depot_id,  -- The depot chosen for it; null if none could be.
    date,  -- The order's date, if the input has one.
    quantity,  -- Quantity ordered, in the orders' units.
    load,  -- quantity times the product's unit_load, in load units; null if unknown.
    volume,  -- Volume ordered, in volume units.
    priority,  -- Higher numbers are served first when the fleet is too small.
    earliest,
    ready_min,
    due,
    opens,  -- Earliest start of service for this order, in minutes since midnight.
    closes,  -- Latest start of service for this order, in minutes since midnight.
from stored.orders()
