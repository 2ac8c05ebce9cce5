-- Each delivery is on a stop at its order's dealer, from its order's depot, and no stop is made for nothing.
select
    case
        when stops.route_id is null then concat('order ', order_id, ' is delivered on no stop')
        when order_id is null then concat('stop ', route_id, '/', sequence, ' delivers nothing')
        else concat('order ', order_id, ' goes to another dealer or from another depot than its own')
    end
from deliveries
full join stops using (route_id, sequence)
left join orders using (order_id)
where (stops.depot_id, stops.dealer_id) is distinct from (orders.depot_id, orders.dealer_id)
