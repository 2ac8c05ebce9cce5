-- One row is a dealer that a type of truck may not visit.
select
    run_id,
    week,
    dealer_id,
    vehicle_type,
from stored.bans()
