"""What the codes of other countries share: their wind maps are not built in."""

from pipeline.codes.interface import Case, Code
from pipeline.codes.sources import Publication
from pipeline.core.errors import InputError

HARTMANN = Publication("Hartmann (2014),")


def given_speed_m_s(case: Case, code: Code) -> float:
    """The speed that the user gave, which these codes cannot do without."""
    if case.speed_m_s is None:
        raise InputError(
            f"{code.title} needs a speed, since its wind map is not built in. "
            f"Give the {code.speed.words}."
        )
    return case.speed_m_s
