with carried as (
    select route_id, sum(planned_quantity) as planned_quantity, sum(collected_quantity) as collected_quantity
    from order_parts
    group by route_id
),

sums as (
    select trips.*, planned_quantity, collected_quantity, ratio(volume, volume_capacity) as volume_utilisation
    from trips
    inner join carried using (route_id)
)

select *
from with_ratios('sums')
order by route_id
