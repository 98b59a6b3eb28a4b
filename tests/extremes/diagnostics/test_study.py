"""A whole study, and the sections and tables that are made of it."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest

from pipeline.core.errors import InputError
from pipeline.extremes.diagnostics.curves import return_curve
from pipeline.extremes.diagnostics.factors import against_code
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import study
from pipeline.reporting.render.document import Document
from pipeline.reporting.render.html import write_html
from pipeline.reporting.station.diagnostics.factors import code_check_section
from pipeline.reporting.station.diagnostics.overview import (
    CodeMark,
    record_figure,
    return_level_figure,
)
from pipeline.reporting.station.diagnostics.tables import study_tables
from pipeline.reporting.station.page import study_sections

TRUE_LEVEL = 6 + 2 * (np.log(365.25) - np.log(-np.log(0.98)))


@pytest.fixture(scope="module")
def series(daily):
    return daily(np.maximum(np.random.default_rng(3).gumbel(6, 2, 14_610).round(), 0), step=1)


@pytest.fixture(scope="module")
def long(series):
    return study(series, np.random.default_rng(0).uniform(0, 360, len(series.values)))


@pytest.fixture(scope="module")
def short(series):
    return study(series, years=(1991, 1996), quantile=0.998)


def page(blocks, folder):
    write_html(Document("Simulated", "", blocks), folder / "page.html")
    return (folder / "page.html").read_text()


def test_both_samples_find_the_true_level_at_every_threshold(long):
    assert len(long.fits) == 27 and long.notices == ()
    choices = long.stability.by_threshold + long.stability.by_separation
    for level in *long.headline.return_levels, *(each.level for each in choices):
        assert level.lower < TRUE_LEVEL < level.upper
    assert long.stability.chosen.level == long.peaks_fit.return_levels[0].estimate
    # A Gumbel parent has an exponential tail, whose mean excess is its scale.
    assert long.stability.by_threshold[-2].mean_excess.value == pytest.approx(2, abs=0.3)


def test_the_thesis_models_lose_on_peaks(long):
    above_best = {each.distribution: each.aic_above_best for each in long.of_peaks}
    assert min(above_best["gpd"], above_best["exponential"]) == 0
    assert min(above_best["gumbel"], above_best["weibull"]) > 50


def test_a_short_record_keeps_its_headline_and_explains_the_rest(short, series, tmp_path):
    assert short.headline.n == 6 and "Short sample" in str(short.notices[0])
    assert isinstance(short.peaks_fit, Skipped)
    reasons = {row["part"]: row["reason"] for row in study_tables(short)["skipped"]}
    assert {"fits", "stability", "trend", "directions", "months"} <= set(reasons)
    text = page(study_sections(short, "hourly mean"), tmp_path)
    assert all(reason in text for reason in reasons.values())
    with pytest.raises(InputError, match="Too few values"):
        study(series, years=(1991, 1993))


def test_peaks_that_tell_another_story_are_warned_of(series, daily):
    values = series.values.copy()
    values[100::365] = 32 + np.arange(len(values[100::365])) % 5
    assert any(each.code == "samples-disagree" for each in study(daily(values, step=1)).notices)


def test_the_page_shows_the_numbers_and_stays_small(long, series, tmp_path):
    mark = CodeMark("eurocode", "Code <II> $1$", 27.0, 50)
    figures = [
        record_figure(series, long.maxima, long.peaks, "hourly mean"),
        return_level_figure(return_curve(long.headline), "hourly mean", [mark]),
    ]
    assert mark.label in "".join(ElementTree.fromstring(figures[1].svg).itertext())
    text = page([*figures, *study_sections(long, "hourly mean")], tmp_path)
    (level,) = long.headline.return_levels
    assert f"<strong>{level.value:.1f} ({level.lower:.1f} to {level.upper:.1f})</strong>" in text
    assert "not homogeneous" in text and "not shown" not in text
    assert text.count("<svg") == 14 and len(text.encode()) < 300_000


def test_a_code_speed_far_above_the_record_gets_no_false_precision(long, tmp_path):
    check = against_code(long.maxima, 5000, 0.2)
    assert "one of over 10\u202f000 years." in page([code_check_section(check)], tmp_path)
    tables = json.loads(json.dumps(study_tables(long, check), allow_nan=False))
    assert tables["code_check"][0]["period_years"] is None
    assert tables["fits"][0]["level"] == long.headline.return_levels[0].value
    assert sum(row["storm_share"] for row in tables["directions"]) == pytest.approx(1)
    assert [name for name, rows in tables.items() if not rows] == ["skipped"]
