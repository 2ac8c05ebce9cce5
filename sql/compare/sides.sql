-- From `pairs` (run_a, run_b): a row for each side of each pair, and the figures of those runs.
create temp table sides as
select run_a as pair, 'a' as side, run_a as run_id from pairs
union all
select run_a, 'b', run_b from pairs;

create temp table side_weeks as
select * from sides
inner join history.kpi_week using (run_id);

-- What each side of a pair delivers or collects beyond the other, dealer by dealer and product by product.
create temp table surplus as
with goods as (
    select pair, side, false as is_return, dealer_id, product_id, quantity
    from sides
    inner join history.deliveries using (run_id)
    union all
    select pair, side, true, dealer_id, product_id, quantity
    from sides
    inner join history.collections using (run_id)
),

differences as (
    select pair, sum(if(side = 'a', quantity, -quantity)) as difference
    from goods
    group by pair, is_return, dealer_id, product_id
    having abs(difference) > 1e-9 * sum(quantity)
)

select pair, sum(greatest(difference, 0)) as only_a, sum(greatest(-difference, 0)) as only_b
from differences
group by pair
