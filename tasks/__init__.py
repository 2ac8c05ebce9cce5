"""The stages of a plan, as plain functions. Private: the public names are under `milkrun`."""
