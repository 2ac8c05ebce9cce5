"""The Prefect flows. Private: the public names are under `milkrun`."""

import os

# On a terminal, Prefect's client reports to its makers as soon as it is imported, whatever the server says.
os.environ.setdefault("DO_NOT_TRACK", "1")
