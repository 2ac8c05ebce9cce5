"""Each published method's own parameters. Importing this compiles nothing."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Detaba:
    pass


@dataclass(frozen=True)
class Voronoi:
    pass


@dataclass(frozen=True)
class Granular:
    pass


@dataclass(frozen=True)
class Taillard:
    pass


@dataclass(frozen=True)
class Tavares:
    pass
