"""One building's row in a ranking."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass, field, replace
from typing import Any

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.shape import Shape
from pipeline.core.errors import WindmarkError
from pipeline.core.estimates import Estimate
from pipeline.core.faults import faults_of
from pipeline.core.notices import Notice, Phrase, Severity, ranked
from pipeline.geography.country import from_rd
from pipeline.geography.register.addresses import Address
from pipeline.geography.register.building import RealBuilding

_USUAL_STOREY_M = (2.2, 6.0)


@dataclass(frozen=True)
class ListedBuilding:
    """One row of a spreadsheet, or one building of a 3DBAG file.

    `wanted` is the address or id to look up, and `values` are the user's own, by column.
    `notices` are about how the row was read.
    """

    id: str
    name: str | None = None
    line: int | None = None
    wanted: str | None = None
    values: dict[str, Any] = field(default_factory=dict)
    error: Phrase | None = None
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class RowLoads:
    """Characteristic loads at the base, in the wind direction whose moment rises most.

    `greatest_moment_knm` alone is of either direction.
    The changes are fractions of the original moment. `moment_change` is their sum, and None
    where there is neither an original code nor an added storey to compare with.
    """

    direction: str
    original_moment_knm: float | None
    existing_moment_knm: float
    moment_knm: float
    shear_kn: float
    greatest_moment_knm: float
    code_change: float | None
    storeys_change: float
    moment_change: float | None


@dataclass(frozen=True)
class ScreenedBuilding:
    """A row with `loads`, or else with the `error` that says why it has none.

    `terrain` is of the north, east, south and west. `degrees` are latitude and longitude.
    """

    listed: ListedBuilding
    bag_id: str | None = None
    address: str | None = None
    degrees: tuple[float, float] | None = None
    built: int | None = None
    height_m: float | None = None
    width_m: float | None = None
    depth_m: float | None = None
    storeys: int | None = None
    added_storeys: int | None = None
    original_code: str | None = None
    wind_area: str | None = None
    terrain: tuple[str, ...] = ()
    code_m_s: float | None = None
    measured: Estimate | None = None
    loads: RowLoads | None = None
    notices: tuple[Notice, ...] = ()
    error: Phrase | None = None


def of_the_register(
    listed: ListedBuilding, building: RealBuilding, address: Address | None = None
) -> ScreenedBuilding:
    """What is known of a building before any calculation."""
    return ScreenedBuilding(
        listed,
        building.bag_id,
        address.label if address else None,
        from_rd(*building.centre_m),
        building.built,
        building.top_m or None,
    )


def cause_of(error: WindmarkError) -> Phrase:
    """An error as data, to be worded in a report's language."""
    fault = faults_of(error)[0]
    if key := fault.key.rpartition(".")[2]:
        return Phrase("screen.error.at", key=key, cause=fault.cause)
    return fault.cause


def filled_in(row: ScreenedBuilding, found: Assessment) -> ScreenedBuilding:
    """The row with the results of its building's assessment."""
    site, building = found.site, found.building
    assert building is not None
    assert found.verdict is not None
    climate, position, shape = found.wind.climate, found.wind.position, building.shape
    return replace(
        row,
        degrees=(position.latitude, position.longitude) if position else None,
        built=building.built,
        height_m=round(shape.height_m, 2),
        width_m=shape.width_m,
        depth_m=shape.depth_m,
        storeys=len(shape.storeys),
        added_storeys=building.added_storeys,
        original_code=found.verdict.original_code,
        wind_area=climate.wind_area,
        terrain=(site.terrain,) * 4 if isinstance(site.terrain, str) else astuple(site.terrain),
        code_m_s=climate.code_speed_m_s,
        measured=climate.measured,
        loads=_loads(found),
        notices=ranked(
            [*row.listed.notices, *row.notices, *_odd(row.listed, shape), *_warnings(found)]
        ),
    )


def _odd(listed: ListedBuilding, shape: Shape) -> Iterator[Notice]:
    """Swapped columns show here, and so does an address that names another building."""
    low_m, high_m = _USUAL_STOREY_M
    if (storeys := listed.values.get("storeys")) and not (
        low_m <= (each_m := shape.height_m / storeys) <= high_m
    ):
        height_m = round(shape.height_m, 2)
        yield Notice("screen-odd-storeys", height_m=height_m, storeys=storeys, each_m=each_m)


def _warnings(found: Assessment) -> Iterator[Notice]:
    """Those on a code that the building was not designed to say nothing of its row."""
    aside = {each.at(Severity.DOUBT) for each in found.side_notices}
    yield from (n for n in found.notices if n.severity >= Severity.DOUBT and n not in aside)
    if found.wind.position and found.wind.position.middle_of:
        yield Notice("screen-middle-of", Severity.DOUBT, name=found.wind.position.middle_of)


def _loads(found: Assessment) -> RowLoads:
    verdict = found.verdict
    assert verdict is not None
    worst, is_known = verdict.governing, verdict.original_code is not None
    changes = {each.cause: each.amount.moment_knm for each in worst.changes}
    baseline_knm, by_code_knm = worst.baseline.moment_knm, changes.get("code change", 0.0)
    return RowLoads(
        direction=worst.direction,
        original_moment_knm=baseline_knm if is_known else None,
        existing_moment_knm=baseline_knm + by_code_knm,
        moment_knm=worst.today.moment_knm,
        shear_kn=worst.today.shear_kn,
        greatest_moment_knm=max(each.today.moment_knm for each in verdict.comparisons),
        code_change=by_code_knm / baseline_knm if is_known else None,
        storeys_change=changes.get("added height", 0.0) / baseline_knm,
        moment_change=worst.increase(worst.today)[1] if is_known or verdict.added_storeys else None,
    )
