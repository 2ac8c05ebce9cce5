"""Five published methods, a module or package each, and beside them the parts that they share."""
