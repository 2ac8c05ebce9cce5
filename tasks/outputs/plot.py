"""A picture of one instance's routes, for `milkrun solve --plot`."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from tasks.outputs.target import check_writable, replacing
from tasks.outputs.text import printable


def check_target(out: Path) -> None:
    """Refuse a file that `plot_routes` could not write."""
    check_writable(out, (".png", ".svg", ".pdf", ".jpg", ".jpeg"))


def plot_routes(points: np.ndarray, routes: Sequence[Sequence[int]], title: str, out: Path) -> None:
    """`points` is (n, 2) with the depot first. A route lists its stops, without the depot."""
    check_target(out)
    # Imported here, so that `check_target` is quick enough to call before a search.
    from matplotlib import colormaps
    from matplotlib.collections import LineCollection
    from matplotlib.figure import Figure

    paths = [points[list(route)] for route in routes if len(route)]
    palette = np.array([colormaps["tab10"](index) for index in range(10)])
    colours = palette[np.arange(len(paths)) % len(palette)]
    scale = float(np.clip(16 / math.sqrt(len(points)), 0.25, 1.4))

    figure = Figure(figsize=(9, 9), layout="constrained")
    axes = figure.add_subplot(aspect="equal")
    axes.set_axis_off()
    axes.set_title(printable(title), parse_math=False)
    # Legs to and from the depot are faint: drawn like the rest, they would hide the routes.
    depot_legs = [np.array([path[-1], points[0], path[0]]) for path in paths]
    axes.add_collection(
        LineCollection(depot_legs, colors=colours, linewidths=0.6 * scale, alpha=0.25 * scale)
    )
    axes.add_collection(LineCollection(paths, colors=colours, linewidths=1.3 * scale))
    axes.plot(*points[1:].T, "o", color="#2B3440", markersize=2.6 * scale, markeredgewidth=0)
    axes.plot(*points[0], "s", color="black", markersize=10, markeredgecolor="white")
    with replacing(out) as draft:
        figure.savefig(draft, dpi=130 if len(points) < 2000 else 220, bbox_inches="tight")
