"""A run from end to end, in the order that a flow calls it: project, draft, jobs, publish, summary."""
