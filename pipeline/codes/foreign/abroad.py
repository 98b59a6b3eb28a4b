"""What the codes of other countries share: their wind maps are not built in."""

from pipeline.codes.interface import Case, Code
from pipeline.core.errors import InputError


def given_speed_m_s(case: Case, code: Code) -> float:
    if case.speed_m_s is None:
        raise InputError(
            f"{code.title} needs a speed, since its wind map is not built in. "
            f"Give the {code.speed.words}."
        )
    return case.speed_m_s
