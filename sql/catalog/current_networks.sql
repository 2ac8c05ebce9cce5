select stored_rows.*
from (select distinct network_id from main.solves) as used
inner join history.{name} as stored_rows using (network_id)
