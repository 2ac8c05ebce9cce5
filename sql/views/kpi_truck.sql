-- One row is a truck that is used in a week.
select * from stored.kpi_truck()
