"""What lies around a building: the terrain on each side, and a much taller neighbour."""

from dataclasses import dataclass

from pipeline.codes.eurocode.annexes import ANNEX_OF_TERRAIN

SECTOR_CENTRES_DEG = {"north": 0, "east": 90, "south": 180, "west": 270}
# A face's coefficients hold for winds within 45° of its normal, and roughness is judged over
# 30°. The next sector fills most of such 30° once the face is turned 15° towards it.
TURN_DEG = 15
_REACH_DEG = 90 - TURN_DEG


@dataclass(frozen=True)
class TerrainSectors:
    """The terrain that the wind crosses when it comes from each quarter of the compass."""

    north: str
    east: str
    south: str
    west: str

    def blowing_onto(self, face_bearing_deg: float | None) -> tuple[str, ...]:
        """The sectors whose wind meets either of two opposite faces; all, without a bearing.

        `face_bearing_deg` is the direction in which the faces run, clockwise from north.

        >>> sectors = TerrainSectors("rural", "urban", "urban", "coast")
        >>> sectors.blowing_onto(10), len(sectors.blowing_onto(20))
        (('east', 'west'), 4)
        """
        return tuple(
            name
            for name, centre_deg in SECTOR_CENTRES_DEG.items()
            if face_bearing_deg is None
            or abs((centre_deg - face_bearing_deg) % 180 - 90) < _REACH_DEG
        )

    def smoothest(self, face_bearing_deg: float | None = None) -> str:
        """The terrain of those sectors with the lowest roughness, EN 1991-1-4:2005, 4.3.2 (4).

        >>> sectors = TerrainSectors("rural", "urban", "urban", "coast")
        >>> sectors.smoothest(0), sectors.smoothest(90)
        ('coast', 'rural')
        """
        terrains: list[str] = [getattr(self, name) for name in self.blowing_onto(face_bearing_deg)]
        return min(terrains, key=lambda name: ANNEX_OF_TERRAIN[name].terrains[name].roughness_m)


@dataclass(frozen=True)
class Neighbour:
    """A tall building nearby. `width_m` is its larger plan size, `distance_m` face to face."""

    height_m: float
    width_m: float
    distance_m: float
    name: str | None = None

    @property
    def radius_m(self) -> float:
        """r, EN 1991-1-4:2005, A.4.

        >>> Neighbour(height_m=100, width_m=40, distance_m=30).radius_m
        80
        """
        return min(self.height_m, 2 * self.width_m)

    def raised_height_m(self, low_height_m: float) -> float:
        """z_n, the height whose wind it brings down onto a building `low_height_m` tall.

        EN 1991-1-4:2005, (A.14); unverified. It is 0 from 2r away, and for a building of half
        the neighbour's height or more.

        >>> [Neighbour(100, 40, distance_m).raised_height_m(10) for distance_m in (30, 120, 160)]
        [40.0, 25.0, 0.0]
        """
        radius_m = self.radius_m
        if 2 * low_height_m >= self.height_m or self.distance_m >= 2 * radius_m:
            return 0.0
        # Beside a thin tower the formula would rise with the distance.
        slope = max(1 - 2 * low_height_m / radius_m, 0)
        return (radius_m - slope * max(self.distance_m - radius_m, 0)) / 2
