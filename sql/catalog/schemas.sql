-- `history` shows every run and `main` the current plans. `stored` has the macros that read the files.
create schema if not exists history;
create schema stored;
create macro stored.is_at_home() as true
