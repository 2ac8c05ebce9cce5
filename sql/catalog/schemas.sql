-- `history` shows every run, `main` each week's current plan, and `stored` has the macros that read the files.
create schema history;
create schema stored
