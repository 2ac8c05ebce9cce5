-- `history` shows every run and `main` the current plans. `stored` has the macros that read the files.
create schema history;
create schema stored
