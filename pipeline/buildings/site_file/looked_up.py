"""A looked-up building as a checked site file, without a file."""

from collections.abc import Mapping
from typing import Any

from pipeline.buildings.place.tables import looked_up_tables
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.core.userfiles import checked
from pipeline.geography.surroundings.survey import STOREY_M, BuildingSurvey

_SIZES = {"width_m", "depth_m", "height_m", "storey_heights_m"}


def looked_up_values(survey: BuildingSurvey) -> dict[str, Any]:
    """What reading the written site file would give, for a form to start from."""
    values: dict[str, Any] = {}
    for table in looked_up_tables(survey):
        *parents, name = table.name.split(".")
        parent = values[parents[0]] if parents else values
        parent[name] = [*parent.get(name, ()), table.values] if table.repeats else table.values
    return values


def looked_up_site(survey: BuildingSurvey, own: Mapping[str, Any] | None = None) -> SiteFile:
    """The checked site file of a building, without a file. The values in `own` win.

    `own` has the form of a site file: `{"extension": {"storey_heights_m": [3.0]}}`. A size of
    its own makes the building one box, since the blocks were fitted to the register's sizes.
    """
    values = looked_up_values(survey)
    # The building first, so that blocks of one's own are not dropped with the fitted ones.
    for name, given in sorted((own or {}).items(), key=lambda item: item[0] != "building"):
        if name == "building" and given.keys() & _SIZES:
            values.pop("blocks", None)
            if "storey_heights_m" in given:
                del values[name]["height_m"], values[name]["storeys"]
            elif "height_m" in given:
                values[name]["storeys"] = max(round(given["height_m"] / STOREY_M), 1)
        is_table = isinstance(given, dict) and name in values
        values[name] = values[name] | given if is_table else given
    return checked(values, SiteFile)
