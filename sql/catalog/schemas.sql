-- `history` shows every run, `main` each week's current plan, and `stored` has the macros that read the files.
create schema history;
create schema stored;

create macro stored.field(field_name, field_type) as
    {'name': field_name, 'type': field_type, 'default_value': null::varchar}
