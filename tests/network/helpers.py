"""Sites, settings, a synthetic town and OSRM servers on loopback."""

import socket
import subprocess
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import httpx
import numpy as np

from tasks.network import Sites, build_network, open_source
from tasks.settings import Settings

BLOCK = 0.001
"""Degrees between the town's streets, about 111 m."""
ISLAND = (10.05, 0.0)


def sites_at(lon_lat, ids=None):
    """The first point is the depot."""
    lon, lat = np.array(lon_lat, dtype=float).T
    depot, *dealers = ids or ["D", *(f"{node:06}" for node in range(1, len(lon)))]
    return Sites(depot, tuple(dealers), lat, lon)


def source_for(folder, **network):
    table = {"path": "unused.csv"}
    tables = {"depots": table, "dealers": table, "orders": table, "fleet": {"capacity": 1}}
    return open_source(Settings(warehouse=Path(folder) / "warehouse", network=network, **tables))


def network_of(lon_lat, folder=".", ids=None, **network):
    return build_network(sites_at(lon_lat, ids), source_for(folder, **network))


def assert_identical(network, other):
    assert type(network.legs) is type(other.legs)
    for name, values in vars(network.legs).items():
        assert np.array_equal(values, getattr(other.legs, name))
    assert np.array_equal(network.points, other.points)
    assert np.array_equal(network.voronoi, other.voronoi)
    assert network.unreachable == other.unreachable


def in_town(count, seed=0):
    return np.random.default_rng(seed).uniform([10, 0], [10 + 8 * BLOCK, 8 * BLOCK], (count, 2))


def write_town(path):
    """9 by 9 junctions from (10, 0), whose southern street is one-way eastwards, and one on an island."""
    ids = np.arange(1, 82).reshape(9, 9)
    places = {ids[row, column]: (10 + column * BLOCK, row * BLOCK) for row, column in np.ndindex(9, 9)}
    places |= {901: ISLAND, 902: (ISLAND[0] + BLOCK, 0.0)}
    lines = [f'<node id="{node}" lon="{lon:.6f}" lat="{lat:.6f}"/>' for node, (lon, lat) in places.items()]
    for way, nodes in enumerate([*ids, *ids.T, [901, 902]], start=1):
        references = "".join(f'<nd ref="{node}"/>' for node in nodes)
        tags = f'<tag k="highway" v="residential"/><tag k="oneway" v="{"yes" if way == 1 else "no"}"/>'
        lines.append(f'<way id="{way}">{references}{tags}</way>')
    path.write_text(f'<osm version="0.6">{"".join(lines)}</osm>')
    return path


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def osrm_routed(prepared, *options):
    """The URL of a real server."""
    import osrm

    port = free_port()
    program = Path(osrm.__file__).parent / "bin" / "osrm-routed"
    command = [program, prepared, "--ip", "127.0.0.1", "--port", str(port), "-l", "NONE", *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            while not _is_listening(port):
                assert process.poll() is None
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Relay(ThreadingHTTPServer):
    """Passes requests on to a real server and records them. `intercept` may answer (status, body) instead."""

    def __init__(self, target):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.client = httpx.Client(base_url=target, trust_env=False)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.paths = []
        self.intercept = lambda path: None
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def take_legs_asked(self):
        """How many legs were asked for since the last call."""
        queries = [parse_qs(urlsplit(path).query) for path in self.paths if path.startswith("/table")]
        self.paths = []
        return sum(len(q["sources"][0].split(";")) * len(q["destinations"][0].split(";")) for q in queries)

    def handle_error(self, request, address):
        """A client that has timed out is no fault."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        answer = self.server.intercept(self.path)
        if answer is None:
            response = self.server.client.get(self.path)
            answer = response.status_code, response.content
        self.send_response(answer[0])
        self.end_headers()
        self.wfile.write(answer[1])

    def log_message(self, *arguments):
        pass
