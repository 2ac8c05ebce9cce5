"""Projects whose legs are given, so that a plan's cost can be worked out by hand."""

from tests.projects import dealers, plan_directly, write_project, write_table

NETWORK = """
[network]
source = "matrix"
distances = { path = "km.csv", unit = "km" }
speed_kmh = 60
"""


def plan_on(folder, legs, settings, *, sites=None, set=(), **tables):
    """`legs` has a row for the depot and for `a`, `b`, ... A kilometre takes a minute, and None is no leg."""
    names = ["D", *"abcdefgh"[: len(legs) - 1]]
    km = [{"id": name} | dict(zip(names, row, strict=True)) for name, row in zip(names, legs, strict=True)]
    write_table(folder, "km", km)
    places = [site | (sites or {}).get(site["dealer_id"], {}) for site in dealers(len(legs) - 1)]
    write_project(folder, settings + NETWORK, dealers=places, **tables)
    return plan_directly(folder, "2026-W10", set={"solver.iterations": 300} | dict(set))


def star(count, out, between):
    """Dealers that are all equally far from the depot, and from each other."""
    nodes = range(count + 1)
    return [[0 if i == j else between if i and j else out for j in nodes] for i in nodes]
