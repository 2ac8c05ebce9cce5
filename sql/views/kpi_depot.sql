-- One row is a depot that has orders in a week. The depots' counts and sums add up to kpi_week, but for
-- dealer_count.
select * from stored.kpi_depot()
