"""The Prefect flows. Private: the public names are under `milkrun`."""
