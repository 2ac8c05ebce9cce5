"""GeoJSON: routes, stops, depots and unplanned orders in one collection, told apart by `layer`."""

import json
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import shapely

from tasks.outputs.export.layers import read_layer
from tasks.outputs.run import Run
from tasks.outputs.text import Row


def write(run: Run, path: Path) -> None:
    features = ",\n".join(
        json.dumps(feature, ensure_ascii=False, default=date.isoformat)
        for layer in ("routes", "stops", "depots", "unplanned")
        for feature in _features(run, layer)
    )
    path.write_text(f'{{"type": "FeatureCollection", "features": [\n{features}\n]}}\n', encoding="utf-8")


def _features(run: Run, layer: str) -> Iterator[Row]:
    for row in read_layer(run, layer).to_pylist():
        shape = shapely.from_wkb(row.pop("geometry"))
        yield {
            "type": "Feature",
            "properties": {"layer": layer, "week": run.summary["week"], **row},
            "geometry": None if shape is None else shapely.geometry.mapping(shape),
        }
