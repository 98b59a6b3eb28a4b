from dataclasses import replace
from datetime import date
from pathlib import Path

from pipeline.jobs.publish import StationSummary
from pipeline.jobs.refresh import moves_of, stale_of
from pipeline.records.stations import Station
from pipeline.records.store.contents import StoredStation
from pipeline.reporting.records.refresh import Move, Note, RecordChange, RefreshSummary, Stale

TODAY = date(2025, 6, 15)
QUIET = RefreshSummary("mirror", Path("index.html"), False, 50, *[()] * 7)


def stored(number, last, **facts):
    return StoredStation(Station(number, f"S{number}", **facts), None, last, (), (), "")


def test_stale_is_neither_late_by_a_week_nor_long_closed():
    stations = [
        stored(1, date(2025, 6, 14)),
        stored(2, date(2025, 6, 8)),
        stored(3, date(2025, 6, 7)),
        stored(4, date(2016, 5, 1)),
        stored(5, None),
        stored(6, date(2025, 1, 1), own_mast=True),
    ]
    assert stale_of(stations, TODAY) == (Stale(3, "S3", date(2025, 6, 7)),)


def test_a_source_that_has_stood_still_for_years_stays_stale():
    stations = [stored(1, date(2020, 1, 1)), stored(2, date(2020, 1, 1))]
    assert [each.station for each in stale_of(stations, TODAY)] == [1, 2]


def test_a_move_is_a_visible_change_or_a_result_that_comes_or_goes():
    before = StationSummary(260, "De Bilt", TODAY, 20.0, 24.0, None, ())
    assert list(moves_of(None, before)) == []
    after = replace(before, measured_m_s=20.04, basic_m_s=23.9)
    assert list(moves_of(before, after)) == [Move(260, "De Bilt", "basic", 24.0, 23.9)]
    lost = replace(before, basic_m_s=None)
    assert list(moves_of(before, lost)) == [Move(260, "De Bilt", "basic", 24.0, None)]


def test_the_terminal_gets_a_screenful_and_the_artifact_everything():
    changes = tuple(RecordChange(number, f"S{number}", 30, 2) for number in range(200, 240))
    summary = replace(QUIET, changes=changes)
    text = summary.as_text()
    assert "New days: 1,200 at 40 stations" in text
    assert "Revised values: 80, listed in" in text
    assert "  204 S204: 2\n  and 35 more\n" in text
    assert "- 239 S239: 2" in summary.as_markdown()


def test_names_and_messages_stay_text_in_the_artifact():
    failure = Note(1000, "<b>Roof</b>", "see [here](x)\n# now")
    markdown = replace(QUIET, failures=(failure,)).as_markdown()
    assert r"- 1000 \<b\>Roof\</b\>: see \[here\](x) \# now" in markdown
