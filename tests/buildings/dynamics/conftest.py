import json

import pytest

from pipeline.buildings.site_file.tables import read_site

TOWER = {
    "site": {"name": "Tower", "wind_area": "II"},
    "building": {"width_m": 30, "depth_m": 30, "height_m": 210, "storeys": 70},
    "dynamics": {
        "mass_kg_per_m": 405_000,
        "frequency_hz": 0.2,
        "torsion_frequency_hz": 0.35,
        "damping_ratio": 0.01,
        "force_coefficient": 1.5,
    },
}


@pytest.fixture
def tower_file(tmp_path):
    """Read Treels's tower with some tables changed. None removes a key or a table."""

    def read(**changes):
        lines = []
        for name, table in (TOWER | changes).items():
            if table is not None:
                keys = (TOWER.get(name, {}) | table).items()
                lines += [f"[{name}]"]
                lines += [f"{key} = {_toml(value)}" for key, value in keys if value is not None]
        path = tmp_path / "tower.toml"
        path.write_text("\n".join(lines))
        return read_site(path)

    return read


@pytest.fixture
def tower(tower_file):
    return lambda **changes: tower_file(**changes).to_building()


def _toml(value):
    return json.dumps(value).replace('":', '" =').replace("NaN", "nan")
