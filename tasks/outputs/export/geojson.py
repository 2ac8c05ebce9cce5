"""GeoJSON: every layer but the Voronoi cells in one collection, told apart by `layer`."""

import json
from collections.abc import Iterator
from pathlib import Path

import shapely

from tasks.outputs.export.layers import layers_of, read_layer
from tasks.outputs.run import Run
from tasks.outputs.text import Row


def write(run: Run, path: Path) -> None:
    features = ",\n".join(
        json.dumps(feature, ensure_ascii=False, default=lambda value: value.isoformat())
        for layer in layers_of(run)
        if layer != "cells"
        for feature in _features(run, layer)
    )
    path.write_text(f'{{"type": "FeatureCollection", "features": [\n{features}\n]}}\n', encoding="utf-8")


def _features(run: Run, layer: str) -> Iterator[Row]:
    for row in read_layer(run, layer).to_pylist():
        shape = shapely.from_wkb(row.pop("geometry", None))
        yield {
            "type": "Feature",
            "properties": {"layer": layer, "week": run.summary["week"], **row},
            "geometry": None if shape is None else shapely.geometry.mapping(shape),
        }
