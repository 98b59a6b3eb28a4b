"""The rows of a ranking, each by the route that its building's own site report takes."""

from dataclasses import replace
from functools import lru_cache
from typing import Any
from uuid import UUID

from pipeline.buildings.assessment import assess
from pipeline.buildings.portfolio.rows import (
    ListedBuilding,
    ScreenedBuilding,
    cause_of,
    filled_in,
    of_the_register,
)
from pipeline.buildings.portfolio.tiles import BuildingTile
from pipeline.buildings.site_file.looked_up import looked_up_site
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase
from pipeline.core.userfiles import checked
from pipeline.core.workspace import Workspace
from pipeline.geography.register.addresses import Address
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.surroundings.survey import STOREY_M, Neighbourhood

MOST_ADDED_STOREYS = 10
_OF_THE_WIND = ("wind_area", "terrain")
_OF_THE_PLACE = ("latitude", "longitude", "rd_x_m", "rd_y_m", "municipality", "province")
_OF_THE_BUILDING = ("built", "design_code", "height_m", "storeys", "bearing_deg")
_PLAN = ("length_m", "width_m", "depth_m")


def screen_tile(workspace: Workspace, tile: BuildingTile) -> dict[int, ScreenedBuilding]:
    """The rows of a tile's members, by their index."""
    surroundings = _surroundings(workspace, tile.run)
    around = Neighbourhood(tile.stock, surroundings.geography, tile.cover)
    return {
        each.index: screen_found(
            each.listed, (around, each.building, each.address), tile.added, surroundings
        )
        for each in tile.members
    }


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
    return filled_in(row, assess(site, building, surroundings, brief=True))


@lru_cache(maxsize=1)
def _surroundings(workspace: Workspace, run: UUID) -> Surroundings:
    return Surroundings(workspace)
