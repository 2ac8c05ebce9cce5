-- One row is a dealer or customer that the run used.
select
    run_id,
    week,
    dealer_id,
    kind,  -- dealer, or customer for a site from the customers file.
    name,
    lat,
    lon,
    depot_id,  -- The depot that the input gives it, if any; orders has the one chosen.
    service_min,  -- Its own time per stop, in minutes; null if the fleet's applies.
    opens,  -- Earliest start of service, in minutes since midnight.
    closes,  -- Latest start of service, in minutes since midnight.
    days,  -- Its days of delivery: Mon, Thu is either day, and Mon+Thu, Tue+Fri either set; null for any.
    visits,  -- Number of visits that it gets in a week, if the input says.
    carrier_cost,  -- Its own price of a shipment, in money; null if the carrier's tariff applies.
from stored.dealers()
