-- One row is a product that has orders in a week, with its cost to serve.
select * from stored.kpi_product()
