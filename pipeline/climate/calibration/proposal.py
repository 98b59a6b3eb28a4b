"""A proposal for the wind-area map, as a user writes it."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from pipeline.codes.eurocode.dutch_annex import BASIC_SPEEDS_M_S
from pipeline.core.faults import FaultyInputError
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable, read_toml
from pipeline.geography.places import AREAS, find_municipality, find_province

WIDEST_STRIP_KM = 50
_PLAUSIBLE_SPEEDS_M_S = (15, 45)

Shore = Literal["north-sea", "open-water"]


def _area(written: object) -> str:
    name = str(written).strip().upper()
    name = {str(number): area for number, area in enumerate(AREAS, start=1)}.get(name, name)
    if name not in AREAS:
        raise ValueError(Phrase("proposal.no-area", given=str(written)))
    return name


def _as_list(written: object) -> object:
    return written if isinstance(written, list | tuple) else [written]


Area = Annotated[str, BeforeValidator(_area)]
Municipality = Annotated[str, AfterValidator(lambda name: find_municipality(name))]
Province = Annotated[str, AfterValidator(lambda name: find_province(name))]


class Reassignment(UserTable):
    """Municipalities and provinces that move to `area` as a whole."""

    area: Area
    municipalities: Annotated[tuple[Municipality, ...], BeforeValidator(_as_list)] = ()
    provinces: Annotated[tuple[Province, ...], BeforeValidator(_as_list)] = ()

    @model_validator(mode="after")
    def _names_a_place(self) -> Self:
        if not self.municipalities and not self.provinces:
            raise ValueError(Phrase("proposal.no-place"))
        return self


class CoastalStrip(UserTable):
    """Raises the land near the shore to `area`; land in a windier area stays as it is."""

    area: Area = "I"
    width_km: float
    along: Shore = "north-sea"

    @field_validator("area")
    @classmethod
    def _can_raise(cls, area: str) -> str:
        if area == AREAS[-1]:
            raise ValueError(Phrase("proposal.strip-area"))
        return area

    @field_validator("width_km")
    @classmethod
    def _is_a_strip(cls, width_km: float) -> float:
        if not 0.5 <= width_km <= WIDEST_STRIP_KM:
            raise ValueError(Phrase("proposal.strip-width", most=WIDEST_STRIP_KM, given=width_km))
        return width_km


class Proposal(UserTable):
    """Provinces are reassigned first, then municipalities, and then the strip is laid."""

    name: str = ""
    description: str = ""
    reassign: Annotated[tuple[Reassignment, ...], BeforeValidator(_as_list)] = ()
    coastal_strip: CoastalStrip | None = None
    speeds_m_s: dict[str, float] = Field(default_factory=dict)

    @field_validator("speeds_m_s")
    @classmethod
    def _keep_their_order(cls, written: dict[str, float]) -> dict[str, float]:
        changed = {_area(area): speed for area, speed in written.items()}
        if len(changed) < len(written):
            raise ValueError(Phrase("proposal.two-speeds"))
        low, high = _PLAUSIBLE_SPEEDS_M_S
        for area, speed in changed.items():
            if not low <= speed <= high:
                cause = Phrase("proposal.speed", area=area, given=speed, least=low, most=high)
                raise ValueError(cause)
        for (area, more), (calmer, less) in pairwise((BASIC_SPEEDS_M_S | changed).items()):
            if more < less:
                cause = Phrase("proposal.order", area=area, more=more, calmer=calmer, less=less)
                raise ValueError(cause)
        return changed

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if not (self.reassign or self.coastal_strip or self.speeds_m_s):
            raise ValueError(Phrase("proposal.no-rule"))
        for kind in ("municipalities", "provinces"):
            seen: dict[str, tuple[int, str]] = {}
            for number, name, area in self._assignments(kind):
                earlier, other = seen.setdefault(name, (number, area))
                if other != area:
                    cause = Phrase("proposal.twice", name=name, here=area, there=other, at=earlier)
                    raise FaultyInputError.at(f"reassign[{number}].{kind}", cause)
        return self

    def areas_of(self, kind: Literal["municipalities", "provinces"]) -> dict[str, str]:
        """The new area of each place of that kind.

        >>> Proposal(reassign=[{"area": 1, "provinces": "Zeeland"}]).areas_of("provinces")
        {'Zeeland': 'I'}
        """
        return {name: area for _, name, area in self._assignments(kind)}

    def _assignments(self, kind: str) -> Iterator[tuple[int, str, str]]:
        for number, rule in enumerate(self.reassign, start=1):
            for name in getattr(rule, kind):
                yield number, name, rule.area


def read_proposal(path: Path) -> Proposal:
    """A proposal without a name takes that of its file."""
    proposal = read_toml(path, Proposal)
    return proposal.model_copy(update={"name": proposal.name or path.stem})
