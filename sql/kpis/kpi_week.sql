select * exclude (is_week, depot_id)
from totals
where is_week
