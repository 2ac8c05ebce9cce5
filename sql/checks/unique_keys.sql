-- Like every check, this returns a phrase for each fault, and no rows if all is well.
with keys as (
    select 'order' as thing, order_id as id from orders
    union all select 'return', order_id from returns
    union all select 'depot', depot_id from depots
    union all select 'dealer', dealer_id from dealers
    union all select 'product', product_id from products
    union all select 'route', route_id from routes
    union all select 'stop', route_id || '/' || sequence from stops
)

select coalesce(thing || ' ' || id || ' appears ' || count(*) || ' times', thing || ' without an id')
from keys
group by thing, id
having count(*) > 1 or id is null
