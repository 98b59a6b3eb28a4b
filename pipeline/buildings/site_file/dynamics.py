"""The `[dynamics]` and `[foreign_codes]` tables of a site file."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field, field_validator

from pipeline.buildings.model import Plan, Use
from pipeline.buildings.site_file.fields import RuledTable, between, fault
from pipeline.core.faults import Fault
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable


class DynamicsTable(RuledTable):
    mass_kg_per_m: float = Field(gt=0, le=5e7)
    frequency_hz: float | None = Field(default=None, ge=0.03, le=10)
    deflection_m: float | None = Field(default=None, ge=0.004, le=400)
    cross_frequency_hz: float | None = Field(default=None, ge=0.03, le=10)
    torsion_frequency_hz: float | None = Field(default=None, ge=0.03, le=20)
    damping_ratio: Annotated[float, between(0.001, 0.2, advice="damping")] | None = None
    damping_rule: Literal["material", "cnr"] | None = None
    aerodynamic_damping: bool = False
    mode_exponent: float = Field(default=1.0, ge=0.5, le=2.5)
    force_coefficient: float | None = Field(default=None, ge=0.2, le=3)
    plan: Plan = "rectangular"
    corner_radius_m: float = Field(default=0.0, ge=0)
    sides: Literal[5, 6, 8, 10, 12, 16, 17, 18] | None = None
    roughness_mm: float | None = Field(default=None, ge=0.001, le=1000)
    use: Use = "residential"

    def _faults(self) -> Iterator[Fault]:
        yield from self._said_twice()
        yield from self._of_plan()

    def _said_twice(self) -> Iterator[Fault]:
        for first, second in (("frequency_hz", "deflection_m"), ("damping_ratio", "damping_rule")):
            if getattr(self, first) is not None and getattr(self, second) is not None:
                yield Fault(second, Phrase("site-file.not-both", first=first, second=second))

    def _of_plan(self) -> Iterator[Fault]:
        for key, plan in (("sides", "polygonal"), ("roughness_mm", "circular")):
            given = getattr(self, key) is not None
            if given and self.plan != plan:
                yield Fault(key, Phrase("site-file.needs-plan", key=key, plan=plan))
            if not given and self.plan == plan and self.force_coefficient is None:
                yield Fault(key, Phrase("site-file.plan-needs", key=key, plan=plan))
        if self.corner_radius_m and self.plan == "circular":
            yield Fault("corner_radius_m", Phrase("site-file.no-corners"))


class UkExposureTable(UserTable):
    height_m: float = Field(gt=0, le=200)
    factor: float = Field(ge=0.5, le=5)


class ForeignCodesTable(UserTable):
    basic_speed_m_s: float | None = Field(default=None, ge=10, le=70)
    uk_exposure: tuple[UkExposureTable, ...] = ()

    @field_validator("uk_exposure")
    @classmethod
    def _rises(cls, readings: tuple[UkExposureTable, ...]) -> tuple[UkExposureTable, ...]:
        if any(low.height_m >= high.height_m for low, high in pairwise(readings)):
            raise fault("", Phrase("site-file.heights-rise"))
        return readings
