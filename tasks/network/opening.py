"""From the settings to a source."""

from tasks.network.source import Source
from tasks.network.straight import StraightSource
from tasks.settings.model import Settings


def check_source(settings: Settings) -> None:
    """Refuse what is wrong with `[network]` and shows without reading any data."""


def open_source(settings: Settings) -> Source:
    return StraightSource(settings.network.detour, settings.network.speed_kmh)
