"""A week's given routes, from the rows of their file: whose they are, where they stop and what they carry."""
