"""The dynamic response for page one, the JSON and the workbook."""

from pipeline.buildings.dynamics import standing
from pipeline.buildings.dynamics.accelerations import METHODS, MOTIONS, MethodResult
from pipeline.buildings.dynamics.assessment import DynamicResponse
from pipeline.reporting.render.document import KeyFigure
from pipeline.reporting.render.workbook import Cell, Sheet
from pipeline.reporting.words import ENGLISH, say, speaking, written

_PEAKS = tuple(f"{motion}_m_s2" for motion in MOTIONS)


def comfort_sentence(response: DynamicResponse) -> str:
    """The verdict on comfort, followed by its grounds."""
    return f"{response.verdict} {comfort_grounds(response)}"


def comfort_grounds(response: DynamicResponse) -> str:
    """The acceleration that governs, and what the measured wind makes of it."""
    result = response.comfort.governing
    variant = "outside" if response.outside_range else "inside"
    # "Not met, at 100%" would read as a contradiction.
    share = written(result.unity, ".1%" if abs(result.unity - 1) < 0.005 else ".0%")
    grounds = say(
        f"comfort.governs.{variant}{'-onto' * (len(response.towers) > 1)}",
        method=result.method,
        direction=result.direction,
        share=share,
        **vars(result.governing),
    )
    if not (measured := response.measured_comfort):
        return grounds
    best, lower, upper = (each.governing for each in measured)
    key = "comfort.measured" if best.method == result.method else "comfort.measured-by"
    informs = say(key, method=best.method, unity=best.unity, lower=lower.unity, upper=upper.unity)
    return f"{grounds} {informs}"


def dynamics_key_figure(response: DynamicResponse) -> KeyFigure:
    """The acceleration that governs."""
    result = response.comfort.governing
    share = say("comfort.share", unity=result.unity, method=result.method)
    return KeyFigure(
        say("comfort.key-figure"), f"{written(result.check.demand, '.3f')} m/s²", share
    )


def dynamics_rows(response: DynamicResponse) -> list[dict[str, object]]:
    """For JSON: one row per method, for the wind direction that is worst in the code's wind."""

    def row(result: MethodResult) -> dict[str, object]:
        measured = None
        if winds := response.measured_comfort:
            best, lower, upper = (each.like(result) for each in winds)
            measured = _peaks(best) | {"unity_lower": lower.unity, "unity_upper": upper.unity}
        return {
            "method": written(result.method, "@tower.method"),
            "direction": result.direction,
            **_peaks(result),
            "governs": result is response.comfort.governing,
            "standing": standing.weakest(result.method, result.motions),
            "measured": measured,
        }

    with speaking(ENGLISH):
        return [row(response.comfort.worst(method)) for method in METHODS]


def combination_rows(response: DynamicResponse | None) -> list[dict[str, object]]:
    """For JSON: the loads on a slender tower that act together, in the code's wind."""
    keys = ("case", "along_knm", "across_knm", "torque_knm")
    return [
        {"direction": design.tower.direction} | {key: getattr(each, key) for key in keys}
        for design in (response.design if response else ())
        for each in design.combinations
    ]


def dynamics_sheets(response: DynamicResponse) -> list[Sheet]:
    """Every acceleration, and the across-wind force and the torque on every storey."""
    accelerations: list[list[Cell]] = [
        [
            wind,
            written(result.method, "@tower.method"),
            written(result.direction, "@tower.face"),
            *_peaks(result).values(),
            written(standing.weakest(result.method, result.motions), "@tower.level"),
        ]
        for wind, comfort in response.comforts.items()
        for result in comfort.results
    ]
    loads: list[list[Cell]] = [
        [
            wind,
            written(design.tower.direction, "@tower.face"),
            *(storey.number, storey.bottom_m, storey.top_m),
            float(design.across.storeys[index]) if design.across else None,
            float(design.torsion.storeys[index]) if design.torsion else None,
        ]
        for wind, design in response.designs
        for index, storey in enumerate(design.tower.shape.storeys)
    ]
    by_method = ("wind", "method", "direction", *_PEAKS, "unity", "standing")
    by_storey = (
        "wind",
        "direction",
        "storey",
        "bottom_m",
        "top_m",
        "across_force_kn",
        "torque_knm",
    )
    return [
        Sheet(say("tower.sheet.accelerations"), by_method, accelerations, decimals=3),
        Sheet(say("tower.sheet.loads"), by_storey, loads),
    ]


def _peaks(result: MethodResult) -> dict[str, float | None]:
    peaks = {f"{motion}_m_s2": each.peak_m_s2 for motion, each in result.motions.items()}
    return {key: peaks.get(key) for key in _PEAKS} | {"unity": result.unity}
