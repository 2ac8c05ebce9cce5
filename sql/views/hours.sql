-- One row is a time of day at which a dealer is open. A dealer that has rows is closed at all other times.
select
    run_id,
    week,
    dealer_id,
    days,  -- The days on which it holds, such as Mon, Tue; null for every day.
    opens,  -- Earliest start of service, in minutes since midnight.
    closes,  -- Latest start of service, in minutes since midnight; above 1,440 if on the next day.
from stored.hours()
