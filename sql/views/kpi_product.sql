-- One row is a product that has orders in a week, with its cost to serve.
select
    run_id,
    week,
    product_id,
    stop_count,  -- Number of stops that deliver it.
    ordered_quantity,
    planned_quantity,
    unplanned_quantity,
    load,
    distance_km,  -- Its share of the routes' distance, by load times direct_km, in km.
    cost,  -- Its share of the routes' cost, by load times direct_km, in money.
    cost_per_unit,
from stored.kpi_product()
