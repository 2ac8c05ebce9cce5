-- What is delivered and what is left out make up each order, and belong to no other.
with parts as (
    select order_id, quantity as ordered, 0 as accounted from orders
    union all select order_id, 0, quantity from deliveries
    union all select order_id, 0, quantity from unplanned
)

select concat(
    'order ', order_id, ' is for ', sum(ordered), ', but ', sum(accounted), ' is delivered or unplanned'
)
from parts
group by order_id
having differs(sum(ordered), sum(accounted))
