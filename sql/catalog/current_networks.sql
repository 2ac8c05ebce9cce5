select * from history.{name}
where network_id in (select network_id from main.solves)
