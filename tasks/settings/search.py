"""The routing method and its budget."""

from typing import Any, Literal

from pydantic import Field

from solver import parameters
from tasks.settings.section import Count, Positive, Section

MethodName = Literal[
    "auto", "savings", "voronoi", "granular", "detaba", "taillard", "taillard-tree", "tavares"
]


class SolverSettings(Section):
    method: MethodName = "auto"
    seed: Count = 1
    iterations: Count | None = None
    seconds: Positive | None = None
    detaba: parameters.Detaba = parameters.Detaba()
    voronoi: parameters.Voronoi = parameters.Voronoi()
    granular: parameters.Granular = parameters.Granular()
    taillard: parameters.Taillard = parameters.Taillard()
    taillard_tree: parameters.TaillardTree = Field(default=parameters.TaillardTree(), alias="taillard-tree")
    tavares: parameters.Tavares = parameters.Tavares()

    @property
    def method_parameters(self) -> Any:
        """The chosen method's own parameters, if it has any."""
        return getattr(self, self.method.replace("-", "_"), None)
