"""The wind area, the code's speed and the measured speed at one place."""

from pipeline.climate.atlas.library import Atlases
from pipeline.climate.atlas.measured import measure
from pipeline.climate.atlas.place import WindAtPlace
from pipeline.core.errors import InputError
from pipeline.core.faults import FaultyInputError
from pipeline.core.notices import Phrase
from pipeline.core.workspace import Workspace
from pipeline.geography.wind_area import site_area


def wind(latitude: float, longitude: float, place: Workspace | Atlases) -> WindAtPlace:
    """At a position in WGS84. For many positions, pass the same `Atlases` or `Surroundings`."""
    atlases = Atlases(place) if isinstance(place, Workspace) else place
    try:
        finding = site_area(atlases.geography, latitude=latitude, longitude=longitude)
    except FaultyInputError as error:
        raise InputError(error.faults[0].cause) from None
    measured = measure(atlases, (latitude, longitude))
    if isinstance(measured, Phrase):
        raise InputError(measured)
    return WindAtPlace(latitude, longitude, finding, measured)
