select distinct scenario
from history.runs
where scenario is not null
order by scenario
