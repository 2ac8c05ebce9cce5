-- One row is a week.
select * from stored.kpi_week()
