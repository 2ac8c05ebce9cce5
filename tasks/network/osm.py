"""OSRM inside this process, on a map file that is prepared once."""

import hashlib
import subprocess
import sys
import tempfile
import threading
from importlib.metadata import version
from pathlib import Path
from typing import Any

import osrm

from solver.legs import Floats
from tasks.common.errors import InputError, MilkrunError, WarehouseError
from tasks.common.progress import listener
from tasks.network.engine import Block, Refusal, as_floats

_PROFILE = Path(osrm.__file__).parent / "share" / "profiles" / "car.lua"
_BASE = "map.osrm"  # how the name of each prepared file starts


class LocalMap:
    block_side = 1000

    def __init__(self, path: Path, maps_folder: Path) -> None:
        self._path = path
        try:
            with path.open("rb") as file:
                self.digest = hashlib.file_digest(file, "sha256").hexdigest()[:16]
        except OSError as error:
            raise InputError(f"Cannot read network.path, {path}: {error.strerror}.") from None
        # OSRM loads only what its own release has prepared.
        self._folder = maps_folder / f"{self.digest}-{version('osrm-bindings')}"
        self._lock = threading.Lock()
        self._loaded: Any = None

    def table(self, lon_lat: Floats, sources: list[int], destinations: list[int]) -> Block:
        parameters = osrm.TableParameters(
            coordinates=list(map(tuple, lon_lat.tolist())),
            sources=sources,
            destinations=destinations,
            annotations=["duration", "distance"],
            generate_hints=False,
        )
        return Block.from_answer(_ask(self._engine().Table, parameters), (len(sources), len(destinations)))

    def route(self, lon_lat: Floats) -> Floats:
        parameters = osrm.RouteParameters(
            coordinates=list(map(tuple, lon_lat.tolist())),
            overview="full",
            geometries="geojson",
            continue_straight=False,
            generate_hints=False,
        )
        return as_floats(_ask(self._engine().Route, parameters)["routes"][0]["geometry"]["coordinates"])

    def _engine(self) -> Any:
        with self._lock:
            if self._loaded is None:
                base = prepare_map(self._path, self._folder)
                try:
                    self._loaded = osrm.OSRM(storage_config=str(base), use_shared_memory=False)
                except RuntimeError:
                    raise WarehouseError(
                        f"The prepared map in {self._folder} is damaged. Delete that folder and plan again."
                    ) from None
            return self._loaded


def prepare_map(path: Path, folder: Path) -> Path:
    """What OSRM is to load. `folder` appears by one rename, so it is either complete or absent."""
    if not folder.is_dir():
        listener().say(f"Preparing the map {path.name}. This is done once, and is slow for a large one.")
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=".preparing-", dir=folder.parent) as scratch:
                draft = Path(scratch) / folder.name
                draft.mkdir()
                _run_tool(path, "extract", path, "--profile", _PROFILE, "--output", draft / _BASE)
                _run_tool(path, "contract", draft / _BASE)
                draft.rename(folder)
        except OSError as error:
            if not folder.is_dir():  # else another plan was quicker
                raise WarehouseError(
                    f"Cannot write the prepared map to {folder}: {error.strerror}."
                ) from None
    return folder / _BASE


def _run_tool(path: Path, tool: str, *arguments: str | Path) -> None:
    command = [sys.executable, "-P", "-m", "osrm", tool, *arguments, "--verbosity", "ERROR"]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if not result.returncode:
        return
    reason = " ".join((result.stderr or result.stdout).split())[-300:]
    if not reason:
        raise MilkrunError(f"osrm-{tool} was stopped while preparing {path}. It may have run out of memory.")
    raise InputError(f"{path} cannot be read as an OpenStreetMap file with roads. osrm-{tool} says: {reason}")


def _ask(service: Any, parameters: Any) -> Any:
    try:
        return service(parameters)
    except RuntimeError as error:
        code, _, message = str(error).partition(" - ")
        raise Refusal(code, message) from None
