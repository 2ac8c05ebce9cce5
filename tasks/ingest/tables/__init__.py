"""From a table of text to the rows of `Inputs`, a file for each input table."""
