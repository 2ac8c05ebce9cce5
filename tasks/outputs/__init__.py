"""Files for people and other programs: the report, the exports and a plot, and what they all read."""
