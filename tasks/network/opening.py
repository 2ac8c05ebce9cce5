"""From the settings to a source. Each source is imported only when it is the one in use."""

import hashlib
from importlib.util import find_spec

from tasks.common.errors import InputError
from tasks.network.roads import RoadSource
from tasks.network.source import Source
from tasks.network.straight import StraightSource
from tasks.settings.model import Settings
from tasks.settings.network import NetworkSettings

_MAP_ENDINGS = (".pbf", ".osm", ".osm.bz2", ".osm.gz")


def check_source(settings: Settings) -> None:
    """Refuse a URL or a map file that plainly cannot work. Matrix files are checked with the other inputs."""
    network = settings.network
    if network.source == "osrm":
        from tasks.network.address import read_address

        read_address(network)
    elif network.source == "osm":
        _check_map(network)


def open_source(settings: Settings) -> Source:
    """Reads matrix files, but asks no server and writes nothing."""
    check_source(settings)
    network, folder = settings.network, settings.warehouse / "roads"
    if network.source == "matrix":
        from tasks.network.matrix import MatrixSource

        return MatrixSource(network)
    if network.source == "osrm" and network.url:
        from tasks.network.address import read_address
        from tasks.network.osrm import Server

        address = read_address(network)
        map_id = hashlib.sha256(f"{address.identity} {network.map_version}".encode()).hexdigest()[:16]
        source = RoadSource(
            Server(address, network.timeout_s), map_id, network.max_snap_m, cache=folder / "legs" / map_id
        )
        source.notes = address.notes
        return source
    if network.source == "osm" and network.path:
        from tasks.network.osm import LocalMap

        local = LocalMap(network.path, folder / "maps")
        return RoadSource(local, local.digest, network.max_snap_m)
    return StraightSource(network.detour, network.speed_kmh, _unused_roads(network))


def _unused_roads(network: NetworkSettings) -> tuple[str, ...]:
    """Naming a file or a server does not choose it, and that is easy to overlook."""
    sources = {"distances": "matrix", "durations": "matrix", "url": "osrm", "path": "osm"}
    return tuple(
        f'The legs are straight-line estimates: network.{key} is used only with network.source = "{source}".'
        for key, source in sources.items()
        if getattr(network, key)
    )


def _check_map(network: NetworkSettings) -> None:
    if not (network.path and network.path.is_file()):
        raise InputError(f"network.path is {network.path}, but there is no such file.")
    if not network.path.name.endswith(_MAP_ENDINGS):
        raise InputError(f"network.path is {network.path}, but should be an OpenStreetMap file (.osm.pbf).")
    if not find_spec("osrm"):
        raise InputError(
            'network.source = "osm" needs Python 3.12 or later, and the extra `osm`: pip install ".[osm]".'
        )
