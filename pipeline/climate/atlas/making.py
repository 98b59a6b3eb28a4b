"""The atlas of a store's records."""

from pipeline.climate.atlas.contents import Atlas, StationResult
from pipeline.climate.regional.field import FEWEST_STATIONS, build_field, placed_stations
from pipeline.climate.regional.network import StationWind, load_network
from pipeline.climate.regional.pooled import PooledStation, pooled_in
from pipeline.codes.eurocode.profile import ONE_YEAR_PROBABILITY
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.records.store.contents import Store, StoredStation


def make_atlas(workspace: Workspace) -> Atlas:
    """Every usable station's results, with the field if there are enough of them."""
    network, geography = load_network(workspace), Geography.load(workspace)
    placed = {wind.station.number for wind in placed_stations(network, geography)}
    field = build_field(network, geography) if len(placed) >= FEWEST_STATIONS else None
    pooled, store = pooled_in(field) if field else {}, Store(workspace)
    winds = {wind.station.number: wind for wind in network.usable}
    return Atlas(
        tuple(_result(w, store.resolve(n), n in placed, pooled.get(n)) for n, w in winds.items()),
        {station.number: reason for station, reason in network.unusable},
        field.basic if field else None,
        field.gust if field else None,
        field.footing.reference_years if field else None,
        network.simulated,
        field.notices if field else (),
    )


def _result(
    wind: StationWind, stored: StoredStation, placed: bool, pooled: PooledStation | None
) -> StationResult:
    assert stored.first and stored.last
    own_years = wind.level()
    return StationResult(
        wind.station,
        placed,
        int(wind.years.min()),
        int(wind.years.max()),
        len(wind.years),
        own_years,
        pooled.basic_m_s if pooled else None,
        wind.level(1 / ONE_YEAR_PROBABILITY).value / own_years.value,
        stored.first,
        stored.last,
        [source.name for source in stored.sources],
        [*wind.notices, *([pooled.notice] if pooled and pooled.notice else [])],
    )
