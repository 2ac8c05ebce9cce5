-- One row is a rule that a given route breaks.
select
    run_id,
    week,
    depot_id,
    route_id,
    dealer_id,  -- The dealer or customer, if the rule is broken at a stop.
    rule,  -- The setting or column that is broken, such as capacity, closes or max_daily_driving_min, or ban.
    excess,  -- By how much, in the rule's own unit; null where that cannot be measured.
    detail,  -- What is broken, as a sentence.
from stored.violations()
