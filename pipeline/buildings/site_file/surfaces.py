"""The [surfaces] table of a site file: roof shape, openings and cladding panels."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from pipeline.buildings.model import Roof
from pipeline.buildings.site_file.fields import RuledTable
from pipeline.core.faults import Fault
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable

_OpeningArea = Annotated[float, Field(ge=0, le=100_000)]
_InternalCoefficient = Annotated[float, Field(ge=-2, le=1)]


class OpeningsTable(RuledTable):
    front: _OpeningArea = 0
    back: _OpeningArea = 0
    left: _OpeningArea = 0
    right: _OpeningArea = 0

    def _faults(self) -> Iterator[Fault]:
        if not self.front + self.back + self.left + self.right:
            yield Fault("", Phrase("site-file.no-opening"))


class PanelTable(UserTable):
    name: str = Field(min_length=1, max_length=80)
    zone: Literal["A", "B", "C", "D", "E", "F", "G", "H", "I", "J"]
    area_m2: float = Field(gt=0, le=10_000)
    height_m: float | None = Field(default=None, gt=0)


class SurfacesTable(RuledTable):
    roof: Roof = "flat"
    pitch_deg: float | None = None
    ridge_along: Literal["width", "depth"] = "width"
    parapet_m: float | None = Field(default=None, ge=0, le=10)
    eave_radius_m: float | None = Field(default=None, gt=0, le=50)
    mansard_deg: float | None = Field(default=None, ge=30, le=90)
    openings_m2: OpeningsTable | None = None
    internal_coefficients: tuple[_InternalCoefficient, ...] = ()
    panels: tuple[PanelTable, ...] = ()

    def _faults(self) -> Iterator[Fault]:
        yield from self._of_roof()
        yield from self._of_internal_pressure()

    def _of_roof(self) -> Iterator[Fault]:
        edges = [key for key in ("parapet_m", "eave_radius_m", "mansard_deg") if getattr(self, key)]
        if len(edges) > 1:
            yield Fault(edges[1], Phrase("site-file.one-edge", edges=edges[:2]))
        if self.roof == "flat":
            if abs(self.pitch_deg or 0) >= 5:
                yield Fault("pitch_deg", Phrase("site-file.not-flat", given=self.pitch_deg))
            return
        if edges:
            yield Fault(edges[0], Phrase("site-file.flat-only", key=edges[0]))
        lowest = -45 if self.roof == "duopitch" else 5
        if self.pitch_deg is None:
            yield Fault("pitch_deg", Phrase("site-file.no-pitch", roof=self.roof))
        elif abs(self.pitch_deg) < 5:
            yield Fault("pitch_deg", Phrase("site-file.flat", given=self.pitch_deg))
        elif not lowest <= self.pitch_deg <= 75:
            pitch = {"given": self.pitch_deg, "roof": self.roof, "lowest": lowest}
            yield Fault("pitch_deg", Phrase("site-file.pitch", **pitch))

    def _of_internal_pressure(self) -> Iterator[Fault]:
        if self.openings_m2 and self.internal_coefficients:
            yield Fault("openings_m2", Phrase("site-file.one-inside"))
