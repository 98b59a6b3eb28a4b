"""A made-up block of flats whose loads can be worked out by hand."""

import copy
import tomllib
from pathlib import Path

import pytest

from pipeline.buildings.assessment import assess
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.userfiles import checked
from pipeline.core.workspace import Workspace

EXAMPLES = Path(__file__).parents[3] / "examples" / "sites"
FLATS = """
site = { name = "Flats", wind_area = "II", terrain = "rural" }
extension = { storey_heights_m = [5] }

[building]
width_m = 40
depth_m = 30
storey_heights_m = [4, 4, 4, 4, 4]
structural_factor = 1

[capacity]
added_floor = { permanent_kn_m2 = 1, variable_kn_m2 = 1 }
added_roof = { permanent_kn_m2 = 1, variable_kn_m2 = 0 }
supports = [{ name = "Column", area_m2 = 20, piles = 2 }]

[[capacity.floors]]
first_level = 1
last_level = 5
old = { permanent_kn_m2 = 6, variable_kn_m2 = 2 }
new = { permanent_kn_m2 = 6, variable_kn_m2 = 2 }
"""


@pytest.fixture(scope="session")
def assessed(tmp_path_factory):
    """Assess the flats or an example, with values put at their dotted keys; None removes one."""
    surroundings = Surroundings(Workspace(tmp_path_factory.mktemp("empty")))

    def run(changes=(), example=None, **options):
        values = tomllib.loads((EXAMPLES / example).read_text("utf-8") if example else FLATS)
        for key, value in copy.deepcopy(dict(changes)).items():
            *path, last = (int(part) if part.isdigit() else part for part in key.split("."))
            table = values
            for part in path:
                table = table[part]
            if value is None:
                del table[last]
            else:
                table[last] = value
        site_file = checked(values, SiteFile)
        return assess(site_file.to_site(), site_file.to_building(), surroundings, **options)

    return run
