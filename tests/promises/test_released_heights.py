"""The keys under the map's `heights[]`, which stays empty unless a sensor's height is in doubt.

No simulated station has that doubt, so files/released.json lacks them. Release 0.1.0 gave
files/released_heights.json with the same patch as here. Never edit it to make this test pass.
"""

import json

from pipeline.climate.calibration.survey import StationSpeeds
from pipeline.records.knmi.simulation import simulate
from tests.promises import offered


def test_the_json_of_the_map_under_other_sensor_heights(cli, monkeypatch, tmp_path):
    released = json.loads((offered.FILES / "released_heights.json").read_text("utf-8"))
    monkeypatch.setattr(StationSpeeds, "height_is_doubtful", True)
    offered.fill(cli, simulate, tmp_path)
    assert "map.heights[].sensors" in released
    assert sorted(set(released).difference(offered.answer(cli, "map", tmp_path))) == []
