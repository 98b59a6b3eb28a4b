"""The `[dynamics]` and `[foreign_codes]` tables of a site file."""

from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from pipeline.core.userfiles import UserTable

Use = Literal["residential", "office"]


class Dynamics(UserTable):
    """The building as it will stand, added storeys included.

    `frequency_hz` is of the sway that wind onto the width drives along the wind;
    `cross_frequency_hz` is of the sway at right angles to that.
    """

    mass_kg_per_m: float = Field(gt=0, le=5e7)
    frequency_hz: float | None = Field(default=None, ge=0.03, le=10)
    deflection_m: float | None = Field(default=None, ge=0.004, le=400)
    cross_frequency_hz: float | None = Field(default=None, ge=0.03, le=10)
    torsion_frequency_hz: float | None = Field(default=None, ge=0.03, le=20)
    damping_ratio: float | None = None
    damping_rule: Literal["material", "cnr"] | None = None
    aerodynamic_damping: bool = False
    mode_exponent: float = Field(default=1.0, ge=0.5, le=2.5)
    force_coefficient: float | None = Field(default=None, ge=0.2, le=3)
    plan: Literal["rectangular", "polygonal", "circular"] = "rectangular"
    corner_radius_m: float = Field(default=0.0, ge=0)
    sides: Literal[5, 6, 8, 10, 12, 16, 17, 18] | None = None
    roughness_mm: float | None = Field(default=None, ge=0.001, le=1000)
    use: Use = "residential"

    @field_validator("damping_ratio")
    @classmethod
    def _is_a_fraction(cls, ratio: float | None) -> float | None:
        if ratio is not None and not 0.001 <= ratio <= 0.2:
            raise ValueError(
                f"must lie between 0.001 and 0.2, not {ratio:g}. "
                "It is a fraction of critical damping: write 0.01 for 1%."
            )
        return ratio

    @model_validator(mode="after")
    def _says_each_thing_once(self) -> Self:
        for first, second in (("frequency_hz", "deflection_m"), ("damping_ratio", "damping_rule")):
            if getattr(self, first) is not None and getattr(self, second) is not None:
                raise ValueError(f"give {first} or {second}, not both.")
        return self

    @model_validator(mode="after")
    def _describes_one_plan(self) -> Self:
        for key, plan in (("sides", "polygonal"), ("roughness_mm", "circular")):
            given = getattr(self, key) is not None
            if given and self.plan != plan:
                raise ValueError(f'{key} needs plan = "{plan}". Set the plan or remove the key.')
            if not given and self.plan == plan and self.force_coefficient is None:
                raise ValueError(f"a {plan} plan needs {key}, or a force_coefficient.")
        if self.corner_radius_m and self.plan == "circular":
            raise ValueError("a circular plan has no corners. Remove corner_radius_m.")
        return self


class UkExposure(UserTable):
    """One reading of the UK annex's figure NA.7 (in a town: times that of figure NA.8)."""

    height_m: float = Field(gt=0, le=200)
    factor: float = Field(ge=0.5, le=5)


class ForeignCodes(UserTable):
    """Asks for the comparison of codes across countries. An empty table is enough."""

    basic_speed_m_s: float | None = Field(default=None, ge=10, le=70)
    uk_exposure: tuple[UkExposure, ...] = ()

    @field_validator("uk_exposure")
    @classmethod
    def _rises(cls, readings: tuple[UkExposure, ...]) -> tuple[UkExposure, ...]:
        if any(low.height_m >= high.height_m for low, high in pairwise(readings)):
            raise ValueError("list each height once, from low to high.")
        return readings
