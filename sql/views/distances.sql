-- One row is a leg from one site to another. A large network has only the legs between neighbours.
select
    network_id,
    from_kind,
    from_id,
    to_kind,
    to_id,
    distance_km,  -- Length of the leg, in km; null if there is no way.
    duration_min,  -- Time to drive it, in minutes; null if there is no way.
from stored.distances()
where network_id in (select network_id from history.solves)
