select *
from cost_to_serve
where not is_dealer
order by product_id
