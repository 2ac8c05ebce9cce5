"""milkrun against other solvers on VRPLIB files."""
