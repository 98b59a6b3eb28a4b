"""The wind areas as wholes: their chances, their gusts, their ratios, and what those rest on."""

from pipeline.climate.calibration.survey import Calibration
from pipeline.climate.regional.footing import Footing
from pipeline.reporting.map import figures
from pipeline.reporting.render.document import Block, Panels, Paragraph, Section, Table
from pipeline.reporting.words import or_dash, say, written

_AREA_COLUMNS = ("area", "map-speed", "field-mean", "chance", "gust-ratio", "gust-chance")
_RATIO_COLUMNS = ("areas", "code-ratio", "basic-ratio", "gusts-ratio")


def areas_section(calibration: Calibration) -> Section:
    """Of the current map."""
    survey, current = calibration.main.survey, calibration.main.maps[0]
    areas = [
        (
            area.area,
            *(written(speed, ".1f") for speed in (area.code_m_s, area.speed)),
            written(area.chance_above, "chance"),
            or_dash(area.gust and area.gust.ratio, ".2f"),
            or_dash(area.gust and area.gust.chance_above, "chance"),
        )
        for area in current.areas
    ]
    ratios = [
        (
            f"{each.area} / {each.other}",
            *(or_dash(r, ".2f") for r in (each.code, each.basic, each.gust)),
        )
        for each in current.ratios
    ]
    panels = [figures.chance_figure(survey)]
    if (gust_ratios := survey.gust_ratios()) is not None:
        panels.append(figures.gust_figure(survey, gust_ratios))
    blocks: list[Block] = [
        Table(_header(_AREA_COLUMNS), areas, "<>>>>>", say("map.areas-table-caption")),
        Panels(panels),
        Table(_header(_RATIO_COLUMNS), ratios, "<>>>", say("map.ratios-caption")),
        Paragraph(_sensitivities(survey.field.footing)),
    ]
    return Section(say("map.areas-title"), blocks)


def _header(names: tuple[str, ...]) -> list[str]:
    return [say(f"map.column.{name}") for name in names]


def _sensitivities(footing: Footing) -> str:
    first, last = footing.reference_years
    sentences = [say("map.choice.tail", change=footing.if_squared - 1)]
    if footing.by_period:
        changes = [
            say("map.choice.half", first=start, last=end, change=ratio - 1)
            for (start, end), ratio in footing.by_period.items()
        ]
        sentences.append(say("map.choice.period", first=first, last=last, changes=changes))
    return " ".join(sentences)
