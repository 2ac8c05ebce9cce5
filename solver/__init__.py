"""Vehicle routing on arrays. Private: the public names are under `milkrun`."""
