-- A table with its geometry as WKB. DuckDB 1.5 reads GeoParquet as a type that it cannot cast, and 1.4 lacks
-- the function that converts it. So the choice is made in text, by whichever release reads the view.
create macro stored.{name}() as table
select * from query(
    case
        when starts_with(version(), 'v1.5.') and current_setting('enable_geoparquet_conversion')
            then 'select * replace (st_aswkb(geometry) as geometry) from stored.{name}_as_geometry()'
        else 'select * from stored.{name}_as_blob()'
    end
)
