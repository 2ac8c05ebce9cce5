-- One row is a dealer that has orders in a week, with its cost to serve.
select * from stored.kpi_dealer()
