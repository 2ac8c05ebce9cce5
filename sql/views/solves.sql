-- One row is a search: a depot in a week or on a day, and one product under one_product_per_truck.
select
    run_id,
    week,
    depot_id,
    network_id,
    delivery_date,
    product_id,  -- The product, under one_product_per_truck; else null.
    iterations,  -- Number of iterations that the method made.
    seconds,  -- Time that the search took, in seconds.
    fewest_routes,
    savings_cost,
    savings_distance_km,
from stored.solves()
