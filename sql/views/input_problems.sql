-- One row is a doubtful cell or row of the input.
select
    run_id,
    week,
    file_name,  -- The file.
    row_number,  -- The row's number in the file.
    column_name,  -- The column.
    cell_value,  -- What the cell holds.
    message,  -- What is wrong, and what to do.
from stored.input_problems()
