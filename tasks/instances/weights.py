"""An instance's legs and points."""

from typing import Any

import numpy as np

from solver.legs import Floats, Legs, MatrixLegs, PointLegs
from tasks.instances.document import Document

METRICS: dict[str, Any] = {"nearest": "rounded", "dimacs": "tenths", "none": "plane"}
"""The metric of each way to round. DIMACS cuts a distance off after its first decimal."""

# A symmetric matrix's upper triangle by columns is its lower triangle by rows, and the other way round.
_TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}


def read_points(document: Document) -> Floats | None:
    for section in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
        if section in document.sections:
            return document.per_node(section, 2, signed=True)
    return None


def read_legs(document: Document, points: Floats | None, rounding: str) -> Legs:
    """Durations equal distances."""
    if document.choice("EDGE_WEIGHT_TYPE", ("EUC_2D", "EXPLICIT")) == "EXPLICIT":
        matrix = _read_matrix(document)
        np.fill_diagonal(matrix, 0)  # some files put a huge number there
        return MatrixLegs(matrix, matrix)
    if "EDGE_WEIGHT_SECTION" in document.sections:
        raise document.fault("it has an EDGE_WEIGHT_SECTION, so EDGE_WEIGHT_TYPE should be EXPLICIT.")
    if points is None or "NODE_COORD_SECTION" not in document.sections:  # the others are only for drawing
        raise document.fault("NODE_COORD_SECTION is missing.")
    return PointLegs(points, METRICS[rounding])


def _read_matrix(document: Document) -> Floats:
    size = document.count("DIMENSION")
    form = document.choice("EDGE_WEIGHT_FORMAT", ("FULL_MATRIX", *_TRIANGLES))
    weights = document.numbers("EDGE_WEIGHT_SECTION")
    expected = size * size if form == "FULL_MATRIX" else size * (size + (1 if "DIAG" in form else -1)) // 2
    if len(weights) != expected:
        raise document.fault(
            f"EDGE_WEIGHT_SECTION has {len(weights)} numbers, but a {form} of {size} nodes has {expected}."
        )
    if form == "FULL_MATRIX":
        return weights.reshape(size, size)
    triangle, offset = _TRIANGLES[form]
    matrix = np.zeros((size, size))
    matrix[triangle(size, offset)] = weights
    return matrix + matrix.T
