-- One row is a route as a line on the map.
select
    run_id,
    week,
    depot_id,
    route_id,
    geometry,  -- A line from the depot and back, as WKB in degrees (WGS 84); along streets with osrm or osm.
from stored.route_lines()
