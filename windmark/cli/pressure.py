"""The `pressure` command."""

from typing import TYPE_CHECKING, Annotated

import typer

from pipeline.core.errors import InputError
from windmark.cli.common import JsonOption, examples, print_json, print_table, warn

if TYPE_CHECKING:
    from pipeline.codes.interface import Code, Pressure

app = typer.Typer()

# Every other parameter is an input of one code, and bears the name that its formula gives it.
_OF_EVERY_CODE = ("code", "area", "terrain", "heights_m", "speed_m_s", "as_json")


def _option(flag: str, metavar: str, words: str) -> object:
    return typer.Option(flag, metavar=metavar, help=words)


@app.command(
    epilog=examples(
        "windmark pressure --code eurocode --area II --terrain urban --height 33.3",
        "windmark pressure --code tgb1972 --area inland --height 10 --height 40",
        "windmark pressure --code eurocode --terrain II --speed 26 --height 12 --json",
        "windmark pressure --code gb50009 --terrain C --speed 30 --height 100 --frequency 0.4",
    )
)
def pressure(
    context: typer.Context,
    code: Annotated[
        str,
        _option(
            "--code",
            "CODE",
            "tgb1955, tgb1972, tgb1990 or eurocode. With --speed also gb50009 (China), "
            "bslj2000 or aij2004 (Japan), and uk.",
        ),
    ],
    heights_m: Annotated[
        list[float], _option("--height", "Z", "Metres above the ground. Repeatable.")
    ],
    area: Annotated[
        str | None,
        _option(
            "--area",
            "AREA",
            "coastline, coast or inland (tgb1955, tgb1972); I, II or III (tgb1990, eurocode).",
        ),
    ] = None,
    terrain: Annotated[
        str | None,
        _option(
            "--terrain",
            "TERRAIN",
            "rural (the default) or urban; for eurocode also coast, or with --speed one of "
            "the EN's own categories 0, I, II, III and IV. gb50009: A to D, default B. bslj2000: "
            "I to IV, and aij2004: I to V, default II. uk: country (the default) or town.",
        ),
    ] = None,
    speed_m_s: Annotated[
        float | None,
        _option("--speed", "V", "In m/s, as the code defines it. Default: the code's own."),
    ] = None,
    moderate: Annotated[
        bool | None, typer.Option("--moderate", help="tgb1955: the moderate pressure.")
    ] = None,
    distance_to_coast_m: Annotated[
        float | None, _option("--distance-to-coast", "M", "tgb1972, area coast: in metres.")
    ] = None,
    return_period_years: Annotated[
        float | None,
        _option(
            "--return-period",
            "YEARS",
            "eurocode: for c_prob (default 50). aij2004: for k_rW (default 100).",
        ),
    ] = None,
    c_dir: Annotated[
        float | None, _option("--c-dir", "C", "eurocode, aij2004: direction factor.")
    ] = None,
    c_season: Annotated[
        float | None, _option("--c-season", "C", "eurocode: season factor.")
    ] = None,
    c_o: Annotated[float | None, _option("--c-o", "C", "eurocode: orography factor.")] = None,
    speed_500_m_s: Annotated[
        float | None, _option("--speed-500", "V", "aij2004: the 500-year speed, for k_rW.")
    ] = None,
    frequency_hz: Annotated[
        float | None, _option("--frequency", "HZ", "gb50009: natural frequency, for beta_z.")
    ] = None,
    building_height_m: Annotated[
        float | None, _option("--building-height", "M", "gb50009. Default: the top --height.")
    ] = None,
    material: Annotated[
        str | None,
        _option(
            "--material",
            "NAME",
            "gb50009: concrete (the default), masonry, steel or steel-infilled.",
        ),
    ] = None,
    altitude_m: Annotated[
        float | None, _option("--altitude", "M", "uk, gb50009: the site above sea level.")
    ] = None,
    direction_deg: Annotated[
        float | None, _option("--direction", "DEG", "uk: where the wind comes from, for c_dir.")
    ] = None,
    exposure_factors: Annotated[
        list[float] | None, _option("--exposure-factor", "C", "uk: c_e, once for each --height.")
    ] = None,
    town_factors: Annotated[
        list[float] | None,
        _option("--town-factor", "C", "uk, town: c_e,T, once for each --height."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Velocity pressure by a building code, with each step."""
    from pipeline.jobs import pressure as job

    inputs = _own_inputs(context, code)
    chosen, result = job.pressure(code, heights_m, area, terrain, speed_m_s, **inputs)
    if as_json:
        print_json(_document(chosen, result))
    else:
        _print_calculation(chosen, result)
    warn(result.notices)


def _own_inputs(context: typer.Context, key: str) -> dict[str, object]:
    from pipeline.codes.registry import CODES, find_code

    code, inputs = find_code(key), {}
    for option in context.command.params:
        name = str(option.name)
        if name in _OF_EVERY_CODE or context.params.get(name) in (None, (), []):
            continue
        if name not in code.inputs:
            owners = " or ".join(other.key for other in CODES.values() if name in other.inputs)
            raise InputError(
                f"{option.opts[0]} belongs to --code {owners}, not {code.key}. Leave it out."
            )
        inputs[name] = context.params[name]
    return inputs


def _document(code: "Code", result: "Pressure") -> dict[str, object]:
    import numpy as np

    from pipeline.reporting.words import notice_keys

    return {
        "code": code.key,
        "area": result.case.area or None,
        "terrain": result.case.terrain or None,
        "height_m": np.squeeze(result.case.heights_m).tolist(),
        "pressure_kn_m2": np.squeeze(result.pressure_kn_m2).tolist(),
        "speed_m_s": result.speed_m_s,
        "speed_definition": str(code.speed.words),
        "steps": {step.key: np.squeeze(step.value).tolist() for step in result.steps},
        **notice_keys(result.notices),
    }


def _print_calculation(code: "Code", result: "Pressure") -> None:
    import numpy as np

    from pipeline.reporting.words import say

    case = result.case
    area = case.area and say("step.area", area=case.area)
    terrain = case.terrain and say("pressure.terrain", terrain=case.terrain)
    answers = (
        say("pressure.at-height", pressure_kn_m2=value, height_m=height_m)
        for value, height_m in zip(result.pressure_kn_m2, case.heights_m, strict=True)
    )
    print(", ".join(filter(None, (str(code.title), area, terrain))) + ":", ", ".join(answers))
    print(say("pressure.from-speed", speed_m_s=result.speed_m_s, definition=code.speed.words))
    print()
    rows = []
    for step in result.steps:
        values = [f"{value:.4g}" for value in np.atleast_1d(step.value)]
        values += [""] * (case.heights_m.size - len(values))
        rows.append([step.symbol, *values, step.unit, str(step.formula), str(step.clause)])
    columns = [f"{height:g} m" for height in case.heights_m]
    first, *last = (say(f"steps.{name}") for name in ("step", "unit", "formula", "source"))
    print_table([first, *columns, *last], rows, "<" + ">" * len(columns))
