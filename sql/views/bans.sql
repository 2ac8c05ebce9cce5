-- One row is a dealer that a type of truck may not visit, a product that it may not carry, or, where both are
-- given, a product that it may not bring to that dealer.
select
    run_id,
    week,
    dealer_id,  -- The dealer or customer; null if the ban holds for all.
    vehicle_type,
    product_id,  -- The product; null if the ban holds for all.
from stored.bans()
