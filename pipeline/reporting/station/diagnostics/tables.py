"""A study as flat tables for JSON and data frames. Speeds are in m/s; None is for no number."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from pipeline.core.estimates import Estimate
from pipeline.extremes.diagnostics.factors import SECTORS, CodeCheck, Factor
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import Study
from pipeline.extremes.diagnostics.trend import NOT_HOMOGENEOUS, Trend
from pipeline.reporting.station.results import Row
from pipeline.reporting.words import ENGLISH, speaking


@speaking(ENGLISH)
def study_tables(study: Study, code_check: CodeCheck | None = None) -> dict[str, list[Row]]:
    """Every table is always there; one that the record does not allow is empty, see `skipped`."""
    trend = study.trend
    windows = trend if isinstance(trend, Skipped) else trend.windows
    parts: dict[str, Sequence[object]] = {
        "fits": [failure for each in study.of_maxima + study.of_peaks for failure in each.failures],
        "peaks": [study.peaks],
        "stability": [study.stability],
        "trend": [trend if isinstance(trend, Skipped) else trend.moving_location],
        "moving_window": [windows],
        "directions": [study.storm_rose, study.direction_factors],
        "months": [study.season_factors],
    }
    return {
        "fits": list(_fits(study)),
        "stability": list(_stability(study)),
        "trend": [] if isinstance(trend, Skipped) else list(_trend(trend)),
        "moving_window": [
            dict(
                first_year=each.first_year, last_year=each.last_year, **_ranged("level", each.level)
            )
            for each in (() if isinstance(windows, Skipped) else windows)
        ],
        "directions": list(_directions(study)),
        "months": [
            {"month": index + 1, **_ranged("c_season", factor.ratio)}
            for index, factor in enumerate(_factors(study.season_factors))
        ],
        "code_check": [_code_check(code_check)] if code_check else [],
        "skipped": [
            {"part": part, "reason": str(each.reason)}
            for part, outcomes in parts.items()
            for each in dict.fromkeys(one for one in outcomes if isinstance(one, Skipped))
        ],
    }


def _ranged(name: str, result: Estimate | None) -> Row:
    numbers = (result.value, result.lower, result.upper) if result else (None, None, None)
    return {
        key: number if number is not None and math.isfinite(number) else None
        for key, number in zip((name, f"{name}_lower", f"{name}_upper"), numbers, strict=True)
    }


def _fits(study: Study) -> Iterator[Row]:
    for candidate in study.of_maxima + study.of_peaks:
        for each in candidate.fits:
            tested = candidate.goodness if each.method == "mle" else None
            yield {
                "sample": each.sample.kind,
                "distribution": each.distribution,
                "method": each.method,
                **asdict(each.parameters),
                **_ranged("level", each.return_levels[0].estimate),
                "aic": each.aic,
                "p_value": tested.p_value if tested else None,
                "warning": " ".join(map(str, each.flaws)) or None,
            }


def _stability(study: Study) -> Iterator[Row]:
    found = study.stability
    if isinstance(found, Skipped):
        return
    for varied, choices in ("threshold", found.by_threshold), ("separation", found.by_separation):
        for each in choices:
            yield {
                "varied": varied,
                "threshold": each.threshold,
                "separation_hours": each.separation_hours,
                "peaks": each.peaks,
                **_ranged("mean_excess", each.mean_excess),
                **_ranged("level", each.level),
            }


def _trend(trend: Trend) -> Iterator[Row]:
    def row(test: str, slope: Estimate | None, p_value: float, year: int | None = None) -> Row:
        return {
            "test": test,
            **_ranged("per_decade", slope),
            "break_year": year,
            "p_value": p_value,
            "warning": str(NOT_HOMOGENEOUS),
        }

    slopes = {"first-order": trend.least_squares, "mann-kendall": trend.mann_kendall}
    if not isinstance(trend.moving_location, Skipped):
        slopes["moving-location"] = trend.moving_location.slope
    for test, slope in slopes.items():
        yield row(test, slope.per_decade, slope.p_value)
    yield row("second-order", None, trend.curvature_p_value)
    yield row("pettitt", None, trend.likeliest_break.p_value, trend.likeliest_break.year)


def _factors(factors: tuple[Factor, ...] | Skipped) -> tuple[Factor, ...]:
    return () if isinstance(factors, Skipped) else factors


def _directions(study: Study) -> Iterator[Row]:
    rose, factors = study.storm_rose, _factors(study.direction_factors)
    if isinstance(rose, Skipped) and not factors:
        return
    for sector in range(SECTORS):
        yield {
            "direction_deg": sector * 360 // SECTORS,
            "storm_share": None if isinstance(rose, Skipped) else float(rose.shares[sector]),
            **_ranged("c_dir", factors[sector].ratio if factors else None),
        }


def _code_check(check: CodeCheck) -> Row:
    return {
        "code_speed": check.code_speed,
        **_ranged("period_years", check.period_years),
        "annex_k": check.annex_k,
        **_ranged("k", check.k),
    }
