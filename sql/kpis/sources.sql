-- What the checks and the KPIs read: orders beside returns, and deliveries beside collections.
create temp table wanted as
select false as is_return, order_id, depot_id, dealer_id, product_id, quantity from orders
union all
select true, order_id, depot_id, dealer_id, product_id, quantity from returns;

create temp table moved as
select false as is_return, * from deliveries
union all
select true, * from collections;

create temp table left_out as
select coalesce(is_return, false) as is_return, order_id, quantity from unplanned;

-- A fleet may have a type of its own that is called carrier, but none that holds nothing.
create temp table trips as
select
    *,
    vehicle_type = 'carrier' and capacity = 0 as is_shipment,
    if(is_shipment, 0, load) as fleet_load,
    if(is_shipment, cost, 0) as carrier_cost,
from routes
