-- One row is a route, with its ratios.
select * from stored.kpi_route()
