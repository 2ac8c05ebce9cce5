-- Every view of `main` follows `runs`, so from here on a session sees one set of current plans.
create table stored.current_runs as from main.runs;
create or replace view main.runs as from stored.current_runs
