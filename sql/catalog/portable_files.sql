-- In the DuckDB file only, so that a copy of the warehouse shows its own data. A table function takes no
-- subquery, and the default folder for spilling is the one constant that says where the open file is.
create or replace macro stored.home() as
    case
        when parse_filename(current_setting('temp_directory')) = {spill}
            then current_setting('temp_directory')[:-length({spill}) - 1]
        else {home}
    end;

create or replace macro stored.files(table_name) as
    regexp_replace(stored.home(), '[*?\[]', '[\0]', 'g') || case table_name {branches} end;

-- An attached file cannot be followed, so it is refused rather than shown with another folder's data.
-- The empty schema tells this warehouse's files from those of others.
create schema {mark_name};
create or replace macro stored.is_at_home() as (
    select
        case
            when count(*) = 0 then true
            else error(
                'The views of ' || min(databases.path) || ' would read the warehouse at ' || stored.home()
                || '. Open that file directly, or run any milkrun command on its folder first.'
            )
        end
    from duckdb_databases() as databases
    inner join duckdb_schemas() as schemas using (database_name)
    where
        schemas.schema_name = {mark}
        and parse_filename(databases.path) = {file}
        and regexp_matches(databases.path, '^(/|[A-Za-z]:)')
        and replace(databases.path, '\', '/') != replace(stored.home(), '\', '/') || {file}
)
