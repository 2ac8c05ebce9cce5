"""From the inputs to one week's orders, by depot."""
