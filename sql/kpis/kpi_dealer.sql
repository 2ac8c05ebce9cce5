select *
from cost_to_serve
where is_dealer
order by dealer_id
