-- One row is goods to bring back from a dealer, collected or not.
select
    run_id,
    week,
    order_id,  -- The return; unique among its run's returns, though a delivery may have the same id.
    dealer_id,
    product_id,
    depot_id,  -- The depot chosen for it; null if none could be.
    date,  -- The return's date, if the input has one.
    quantity,  -- Quantity to collect, in the orders' units; positive.
    load,  -- quantity times the product's unit_load, in load units; null if unknown.
    volume,  -- Volume to collect, in volume units.
    priority,  -- Higher numbers are served first when the fleet is too small.
    earliest,
    ready_min,
    due,
    opens,  -- Earliest start of service for this return, in minutes since midnight.
    closes,  -- Latest start of service for this return, in minutes since midnight.
from stored.returns()
