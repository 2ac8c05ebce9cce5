-- One row is a site's Voronoi cell: the area that is nearer to it than to any other site of its network.
select
    network_id,
    kind,  -- What the site is: depot or dealer.
    site_id,  -- The id of the site.
    lat,
    lon,
    unreachable,  -- Why no truck can get there and back; null if one can.
    geometry,  -- A polygon, as WKB in degrees (WGS 84).
from stored.cells()
where network_id in (select network_id from history.solves)
