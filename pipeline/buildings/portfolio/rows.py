"""One building's row in a ranking, by the route that its own site report takes."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace
from typing import Any

from pipeline.buildings.assessment import Assessment, assess
from pipeline.buildings.portfolio.spreadsheet import ListedBuilding
from pipeline.buildings.site_file.looked_up import looked_up_site
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.estimates import Estimate
from pipeline.core.faults import faults_of
from pipeline.core.notices import Notice, Phrase, Severity, ranked
from pipeline.core.userfiles import checked
from pipeline.geography.country import from_rd
from pipeline.geography.register.addresses import Address
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.surroundings.survey import STOREY_M, Neighbourhood

MOST_ADDED_STOREYS = 10
_OF_THE_WIND = ("wind_area", "terrain")
_OF_THE_PLACE = ("latitude", "longitude", "rd_x_m", "rd_y_m", "municipality", "province")
_OF_THE_BUILDING = ("built", "design_code", "height_m", "storeys", "bearing_deg")
_PLAN = ("length_m", "width_m", "depth_m")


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


def screen_found(
    listed: ListedBuilding,
    found: tuple[Neighbourhood, RealBuilding, Address | None],
    added: int,
    surroundings: Surroundings,
) -> ScreenedBuilding:
    """A building of the register, with `added` storeys unless its row gives another number."""
    around, building, address = found
    row = of_the_register(listed, building, address)
    try:
        survey = around.survey(building, address)
        site_file = looked_up_site(survey, _tables(listed.values, _OF_THE_WIND, added))
        return _assessed(row, site_file, surroundings.knowing(survey))
    except InputError as error:
        return replace(row, error=cause_of(error))


def screen_sizes(
    listed: ListedBuilding, added: int, surroundings: Surroundings, unfound: Phrase | None = None
) -> ScreenedBuilding:
    """A building by the sizes in its row. `unfound` is why its look-up failed."""
    given, values = listed.values, dict(listed.values)
    row = ScreenedBuilding(listed, built=given.get("built"), height_m=given.get("height_m"))
    if not (given.keys() & {"height_m", "storeys"} and given.keys() & _PLAN):
        return replace(row, error=unfound or Phrase("screen.error.no-sizes"))
    if not given.keys() & {"wind_area", *_OF_THE_PLACE}:
        # A village is no municipality, so a town's name serves only where nothing else does.
        if "town" not in given:
            return replace(row, error=unfound or Phrase("screen.error.no-place"))
        values["municipality"] = given["town"]
    notices = [Notice("screen-not-found", cause=unfound)] if unfound else []
    if "height_m" not in given:
        values["height_m"] = STOREY_M * given["storeys"]
        notices.append(Notice("screen-height-assumed", storey_m=STOREY_M))
    values.setdefault("storeys", max(round(values["height_m"] / STOREY_M), 1))
    try:
        tables = _tables(values, (*_OF_THE_WIND, *_OF_THE_PLACE), added)
        tables["site"]["name"] = listed.id
        site_file = checked(tables, SiteFile)
        return _assessed(replace(row, notices=tuple(notices)), site_file, surroundings)
    except InputError as error:
        return replace(row, error=unfound or cause_of(error))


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


def _tables(values: dict[str, Any], site_keys: tuple[str, ...], added: int) -> dict[str, Any]:
    """A row's values in the form of a site file."""
    building = {key: values[key] for key in _OF_THE_BUILDING if key in values}
    if plan_m := [values[key] for key in _PLAN if key in values]:
        if len(plan_m) != 2:
            raise InputError(Phrase("screen.error.plan"))
        # The register's bearing is that of the long side.
        if site_keys == _OF_THE_WIND and "bearing_deg" not in values:
            plan_m.sort(reverse=True)
        building |= dict(zip(("width_m", "depth_m"), plan_m, strict=True))
    tables = {
        "site": {key: values[key] for key in site_keys if key in values},
        "building": building,
    }
    if not 0 <= (added := values.get("add_storeys", added)) <= MOST_ADDED_STOREYS:
        raise InputError(Phrase("screen.error.added", given=added, most=MOST_ADDED_STOREYS))
    return tables | ({"extension": {"storey_heights_m": [STOREY_M] * added}} if added else {})


def _assessed(
    row: ScreenedBuilding, site_file: SiteFile, surroundings: Surroundings
) -> ScreenedBuilding:
    site, building = site_file.to_site(), site_file.to_building()
    found = assess(site, building, surroundings, brief=True)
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
        notices=ranked([*row.notices, *_warnings(found)]),
    )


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
