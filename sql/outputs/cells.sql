-- One row per Voronoi cell of the networks that the run's routes use.
with networks as (
    select distinct depot_id, network_id
    from history.routes
    where run_id = $run_id
)

select
    networks.depot_id,
    cells.network_id,
    cells.kind,
    cells.site_id,
    cells.geometry,
from history.cells as cells
inner join networks using (network_id)
where cells.geometry is not null
order by all
