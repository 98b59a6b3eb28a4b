"""What EN 1991-1-4 leaves to each country: the Dutch choices, and those that the EN recommends."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from pipeline.codes.eurocode import dutch_annex, profile
from pipeline.codes.sources import EN, Publication
from pipeline.core.notices import Phrase


@dataclass(frozen=True)
class NationalAnnex:
    """One set of national choices. `key` names its wording in the catalogue."""

    key: str
    source: Publication
    terrains: Mapping[str, profile.Terrain] = field(hash=False)
    terrain_table: str
    shapes: Mapping[str, float] = field(hash=False)
    """K in c_prob for each wind area, 4.2 (2); empty without wind areas."""
    has_older_codes: bool
    """Whether the TGBs held there before the Eurocode."""
    procedure: Literal["B", "C"]
    """The annex of the EN that gives c_s c_d, 6.3.1."""
    least_structural_factor: float
    least_height_over_depth: float
    """The lowest row of table 7.1."""
    correlations: tuple[float, float]
    """On the sum of the windward and the leeward wall, at h/d = 1 and at h/d = 5, 7.2.2 (3)."""
    steps_leeward_wall: bool
    """Whether the leeward wall takes the windward wall's z_e, and not h, 7.2.2 (1)."""
    raises_local_suction: bool
    """Whether it has its own c_pe,1 for roofs, tables 7.2 to 7.4."""

    @property
    def has_wind_areas(self) -> bool:
        """Whether the basic speed comes from a map; if not, it must be given."""
        return bool(self.shapes)


DUTCH_ANNEX = NationalAnnex(
    key="dutch",
    source=Publication(Phrase("cite.dutch-annex")),
    terrains=dutch_annex.TERRAINS,
    terrain_table="NB.3",
    shapes=dutch_annex.SHAPES,
    has_older_codes=True,
    procedure="C",
    least_structural_factor=0.85,
    least_height_over_depth=1.0,
    correlations=(0.85, 0.85),
    steps_leeward_wall=True,
    raises_local_suction=True,
)
RECOMMENDED = NationalAnnex(
    key="recommended",
    source=EN,
    terrains=profile.RECOMMENDED_TERRAINS,
    terrain_table="4.1",
    shapes={},
    has_older_codes=False,
    procedure="B",
    least_structural_factor=0.0,
    least_height_over_depth=0.25,
    correlations=(0.85, 1.0),
    steps_leeward_wall=False,
    raises_local_suction=False,
)
ANNEX_OF_TERRAIN = {name: annex for annex in (DUTCH_ANNEX, RECOMMENDED) for name in annex.terrains}
