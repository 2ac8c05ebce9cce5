"""Find sites whose latitude and longitude are swapped, though both are in range.

Being far away is no fault. A site is taken for swapped only if it is far from all the others and its mirror
image lies among them.
"""

import numpy as np
import pandas as pd

from tasks.common.sphere import EARTH_RADIUS_KM, unit_vectors

_FAR_KM = 200
_TIMES_NEARER = 5


def swapped_depots(depots: pd.DataFrame, dealers: pd.DataFrame) -> pd.Series:
    return _mirror_fits(depots, dealers)


def swapped_dealers(dealers: pd.DataFrame, depots: pd.DataFrame) -> pd.Series:
    """Dealers vouch for each other, except those that swapping would bring nearer to a depot."""
    distance, mirrored = _nearest_km(dealers, depots), _nearest_km(_mirror(dealers), depots)
    is_suspect = (distance > _FAR_KM) & (mirrored < distance / 2)
    trusted = pd.concat([depots, dealers[~(mirrored < distance / 2)]])
    return _mirror_fits(dealers[is_suspect], trusted).reindex(dealers.index, fill_value=False)


def _mirror_fits(sites: pd.DataFrame, others: pd.DataFrame) -> pd.Series:
    distance = _nearest_km(sites, others)
    return (distance > _FAR_KM) & (_nearest_km(_mirror(sites), others) * _TIMES_NEARER < distance)


def _mirror(sites: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({"lat": sites["lon"].where(sites["lon"].abs() <= 90), "lon": sites["lat"]})


def _nearest_km(sites: pd.DataFrame, others: pd.DataFrame) -> pd.Series:
    """How far each site is from the nearest other, to about 10 km. NaN if either has no location."""
    anchors = unit_vectors(others[["lon", "lat"]].dropna().round(1).drop_duplicates().to_numpy(float))
    if sites.empty or not len(anchors):
        return pd.Series(np.nan, sites.index)
    points = unit_vectors(sites[["lon", "lat"]].to_numpy(float))
    blocks = np.array_split(points, 1 + len(sites) * len(anchors) // 1_000_000)
    cosines = np.concatenate([(block @ anchors.T).max(axis=1) for block in blocks])
    return pd.Series(EARTH_RADIUS_KM * np.arccos(cosines.clip(-1, 1)), sites.index)
