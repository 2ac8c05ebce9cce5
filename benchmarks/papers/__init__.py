"""The five published methods against their papers."""
