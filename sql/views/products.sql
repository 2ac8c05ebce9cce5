-- One row is a product that the run used.
select
    run_id,
    week,
    product_id,  -- The product.
    name,
    depot_id,  -- The depot that stocks it, if the input says.
    unit_load,  -- Load of one unit, in load units.
    unit_volume,  -- Volume of one unit, in volume units.
from stored.products()
