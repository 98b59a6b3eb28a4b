"""The [surfaces] table of a site file: roof shape, openings and cladding panels."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pipeline.core.userfiles import UserTable

_OpeningArea = Annotated[float, Field(ge=0, le=100_000)]
_InternalCoefficient = Annotated[float, Field(ge=-2, le=1)]


class Openings(UserTable):
    """Open area per wall. Front and back are the walls that are `width_m` wide."""

    front: _OpeningArea = 0
    back: _OpeningArea = 0
    left: _OpeningArea = 0
    right: _OpeningArea = 0

    @model_validator(mode="after")
    def _has_an_opening(self) -> Self:
        if not self.front + self.back + self.left + self.right:
            raise ValueError("give the open area of at least one wall, or leave this key out.")
        return self


class Panel(UserTable):
    name: str = Field(min_length=1, max_length=80)
    zone: Literal["A", "B", "C", "D", "E", "F", "G", "H", "I", "J"]
    area_m2: float = Field(gt=0, le=10_000)
    height_m: float | None = Field(default=None, gt=0)


class Surfaces(UserTable):
    roof: Literal["flat", "monopitch", "duopitch"] = "flat"
    pitch_deg: float | None = None
    ridge_along: Literal["width", "depth"] = "width"
    parapet_m: float | None = Field(default=None, ge=0, le=10)
    eave_radius_m: float | None = Field(default=None, gt=0, le=50)
    mansard_deg: float | None = Field(default=None, ge=30, le=90)
    openings_m2: Openings | None = None
    internal_coefficients: tuple[_InternalCoefficient, ...] = ()
    panels: tuple[Panel, ...] = ()

    @model_validator(mode="after")
    def _is_one_roof(self) -> Self:
        edges = [key for key in ("parapet_m", "eave_radius_m", "mansard_deg") if getattr(self, key)]
        if len(edges) > 1:
            raise ValueError(f"a roof has one kind of edge. Keep {edges[0]} or {edges[1]}.")
        if self.roof == "flat":
            if abs(self.pitch_deg or 0) >= 5:
                raise ValueError(
                    f"pitch_deg = {self.pitch_deg:g} is no flat roof. "
                    'Set roof = "monopitch" or "duopitch".'
                )
            return self
        if edges:
            raise ValueError(f"{edges[0]} applies to a flat roof only. Remove it.")
        if self.pitch_deg is None:
            raise ValueError(f"a {self.roof} roof needs pitch_deg, its slope in degrees.")
        if abs(self.pitch_deg) < 5:
            raise ValueError(
                f"pitch_deg = {self.pitch_deg:g} is under 5 degrees. "
                'Give the slope in degrees, or set roof = "flat".'
            )
        lowest = -45 if self.roof == "duopitch" else 5
        if not lowest <= self.pitch_deg <= 75:
            raise ValueError(
                f"pitch_deg = {self.pitch_deg:g} is outside the Eurocode's table for a "
                f"{self.roof} roof. Give {lowest} to 75 degrees."
            )
        return self

    @model_validator(mode="after")
    def _has_one_internal_pressure(self) -> Self:
        if self.openings_m2 and self.internal_coefficients:
            raise ValueError("give openings_m2 or internal_coefficients, not both.")
        return self
