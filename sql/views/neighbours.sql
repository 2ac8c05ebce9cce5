-- One row is two sites whose Voronoi cells touch. Each pair is there both ways round.
select
    network_id,
    from_kind,
    from_id,
    to_kind,
    to_id,
from stored.neighbours()
where network_id in (select network_id from history.solves)
