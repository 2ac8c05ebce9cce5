"""A depot's legs and Voronoi neighbours, from straight lines, matrix files, an OSRM server or a map."""

from tasks.network.network import Network, build_network, find_unreachable
from tasks.network.opening import check_source, open_source
from tasks.network.sites import Sites
from tasks.network.source import Source

__all__ = ["Network", "Sites", "Source", "build_network", "check_source", "find_unreachable", "open_source"]
