select * exclude (is_week)
from totals
where not is_week
order by depot_id
