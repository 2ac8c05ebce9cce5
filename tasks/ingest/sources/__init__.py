"""Where a table's bytes come from."""
