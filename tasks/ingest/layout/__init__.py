"""From a grid of cells to a table under our column names: sheets, headers, totals and wide layouts."""
