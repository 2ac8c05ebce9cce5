-- Goods are on a stop at their order's dealer, from their order's depot. Only a given route stops for nothing,
-- and a broken rule is that of a route.
select
    case
        when stops.route_id is null
            then concat(noun(is_return), order_id, ' is ', if(is_return, 'collected', 'delivered'), ' on no stop')
        when order_id is null then concat('stop ', route_id, '/', sequence, ' delivers and collects nothing')
        else concat(noun(is_return), order_id, ' goes to another dealer or from another depot than its own')
    end
from moved
full join stops using (route_id, sequence)
left join wanted using (is_return, order_id)
where
    (stops.depot_id, stops.dealer_id) is distinct from (wanted.depot_id, wanted.dealer_id)
    and not (is_return is null and exists (from runs where is_given))
union all
select concat('the broken rule ', rule, ' is on no route')
from violations
anti join routes using (depot_id, route_id)
