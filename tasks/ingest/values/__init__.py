"""Read a table's text as numbers, dates, times and places. Each convention is decided for a whole column."""
