"""Each station's pooled result, kept for as long as no station's inputs change.

A refresh with nothing new reads it without loading scipy, so those imports are local.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from pipeline.climate.station.screening import Archive
from pipeline.core.cache import Memo, key_of
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase
from pipeline.records.boundaries import boundaries_key

if TYPE_CHECKING:
    from pipeline.climate.regional.field import Field

# About three times the usual miss of the field at a station that is left out.
_UNLIKE_NEIGHBOURS = 0.1


@dataclass(frozen=True)
class PooledStation:
    """All that a station's page takes from the network: 50-year speeds, rounded as printed."""

    basic_m_s: Estimate
    gust_m_s: Estimate | None
    first_year: int
    last_year: int
    notice: Notice | None


def pooled_stations(archive: Archive) -> dict[int, PooledStation | Phrase]:
    """For each station that can be corrected: its pooled result, or why it has none."""
    return _pooled_stations(archive, boundaries_key(archive.workspace))


# Every station's page asks, and the key alone takes all stations to make.
@lru_cache(maxsize=1)
def _pooled_stations(archive: Archive, boundaries: str) -> dict[int, PooledStation | Phrase]:
    memo = Memo(archive.workspace, "pooled")
    inputs = (archive.record(number).all_inputs for number in archive.stations)
    key = key_of(boundaries, *inputs)
    if (kept := memo.read(key)) is not None:
        return {int(n): e if isinstance(e, Phrase) else PooledStation(**e) for n, e in kept.items()}
    found = _pool(archive)
    # Someone who may only read the workspace still gets the answer.
    with suppress(OSError):
        memo.write(key, {str(n): e if isinstance(e, Phrase) else vars(e) for n, e in found.items()})
    return found


def pooled_in(field: "Field") -> dict[int, PooledStation]:
    """The results of the field's stations, by number."""
    from pipeline.climate.regional.field import SPARSE_NETWORK
    from pipeline.climate.regional.validation import leave_one_out

    results = {}
    predicted_m_s = leave_one_out(field).predicted_m_s.round(1).tolist()
    for row, (number, others_m_s) in enumerate(zip(field.numbers, predicted_m_s, strict=True)):
        level, notice = field.basic.station_level(row), None
        change = round(level.value / others_m_s - 1, 2)
        if abs(change) > _UNLIKE_NEIGHBOURS and len(predicted_m_s) >= SPARSE_NETWORK:
            notice = Notice("unlike-neighbours", change=change, others_m_s=others_m_s)
        gust = field.station_gust(number)
        results[number] = PooledStation(level, gust, *field.footing.reference_years, notice)
    return results


def _pool(archive: Archive) -> dict[int, PooledStation | Phrase]:
    from pipeline.climate.regional.field import FEWEST_STATIONS, build_field, why_not_placed
    from pipeline.climate.regional.network import network_in
    from pipeline.geography.country import Geography

    network, geography = network_in(archive), Geography.load(archive.workspace)
    reasons = {wind.station.number: why_not_placed(wind, geography) for wind in network.usable}
    too_few = Phrase("unusable.too-few-stations", needed=FEWEST_STATIONS)
    enough = list(reasons.values()).count(None) >= FEWEST_STATIONS
    pooled = pooled_in(build_field(network, geography)) if enough else {}
    return {number: pooled.get(number) or reason or too_few for number, reason in reasons.items()}
