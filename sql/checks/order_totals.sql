-- What is on a stop and what is left out make up each order and each return, and belong to no other.
with parts as (
    select is_return, order_id, quantity as ordered, 0 as accounted from wanted
    union all select is_return, order_id, 0, quantity from moved
    union all select is_return, order_id, 0, quantity from left_out
)

select concat(
    noun(is_return), order_id, ' is for ', sum(ordered), ', but ', sum(accounted),
    ' is ', if(is_return, 'collected', 'delivered'), ' or unplanned'
)
from parts
group by is_return, order_id
having differs(sum(ordered), sum(accounted))
