-- One row is an occasion on which a run was made its week's current plan.
select
    run_id,
    week,
    make_timestamp(epoch_us(promoted_at)) as promoted_at,  -- When, in UTC.
from stored.promotions()
