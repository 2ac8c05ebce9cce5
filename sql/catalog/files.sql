-- The pattern of a table's files. It is absolute, since a relative one would follow the reader's directory.
create or replace macro stored.files(table_name) as
    case table_name
        {branches}
    end
