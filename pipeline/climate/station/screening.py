"""A station's record with what the checks and the user's settings say of it."""

import math
import os
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

import numpy as np
import polars as pl

from pipeline.climate.station.exposure import Exposure, hourly_from_ten_minutes, sensor_height
from pipeline.climate.station.gustiness import DAMPING, day_of_hour, measure_gustiness
from pipeline.climate.station.homogeneity import (
    LevelShift,
    find_steps,
    homogeneous_years,
    yearly_means,
)
from pipeline.core.arrays import FloatArray
from pipeline.core.cache import Memo, key_of
from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.core.settings import Span, read_settings
from pipeline.core.workspace import Workspace
from pipeline.extremes.sampling.blocks import years_of
from pipeline.records.columns import (
    DIRECTION,
    GUST,
    HOUR_US,
    MEAN,
    MEAN_HOUR,
    STEPS,
    TEN_MINUTE,
    VARIABLES,
)
from pipeline.records.quality import find_suspects
from pipeline.records.stations import Station, knmi_stations
from pipeline.records.store.contents import Store, StoredStation

_NEIGHBOURS = 8
_NEIGHBOUR_REACH_KM = 150.0
_EARTH_RADIUS_KM = 6371.0
# Of 144. With fewer, the highest 10-minute mean of the day may well be among the missing.
_STEPS_IN_A_WHOLE_DAY = 138
_ROUNDING_M_S = 0.5


@dataclass(frozen=True)
class Suspect:
    """A day's maximum that a quality rule flags."""

    day: date
    variable: str
    value_m_s: float
    reason: Phrase


class Archive:
    """A workspace's store and settings."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.store = Store(workspace)
        self.settings = read_settings(workspace)
        self.stations = {stored.station.number: stored for stored in self.store.stations()}
        self._neighbours: dict[int, list[StoredStation]] = {}
        for number in self.settings.stations.keys() - self.stations.keys() - knmi_stations().keys():
            if self.stations:
                raise InputError(
                    f"{workspace.settings_file}: stations.{number}: no such station. "
                    "`windmark stations` lists the numbers."
                )

    def record(self, station: str | int) -> "Record":
        """By number or name."""
        known = self.stations.get(station) if isinstance(station, int) else None
        return Record(self, known or self.store.resolve(station))

    def days(self, number: int) -> pl.DataFrame:
        """A station's daily maxima as stored, unscreened."""
        return _days(self.workspace, number, self.stations[number].fingerprint)

    def neighbours(self, station: Station) -> list[StoredStation]:
        """An own mast may stand anywhere and at any height: it is checked, but is no witness."""
        if station.number not in self._neighbours:
            self._neighbours[station.number] = self._nearest(station)
        return self._neighbours[station.number]

    def _nearest(self, station: Station) -> list[StoredStation]:
        by_distance = sorted(
            (distance_km, number)
            for number, other in self.stations.items()
            if number != station.number and other.variables and not other.station.own_mast
            if (distance_km := _distance_km(station, other.station)) <= _NEIGHBOUR_REACH_KM
        )
        return [self.stations[number] for _, number in by_distance[:_NEIGHBOURS]]


class Record:
    """Each part is worked out when it is first asked for."""

    def __init__(self, archive: Archive, stored: StoredStation) -> None:
        self.archive = archive
        self.stored = stored
        self.station = stored.station
        self.settings = archive.settings.of_station(stored.station.number)
        self.sensor_height = sensor_height(stored.station, self.settings.sensor_height_m)

    @property
    def label(self) -> str:
        """Name and number."""
        return f"{self.station.name} ({self.station.number})"

    @property
    def in_field(self) -> bool:
        """An own mast may stand on a roof or in a yard, so only a setting admits it."""
        chosen = self.settings.in_field
        return not self.station.own_mast if chosen is None else chosen

    @property
    def own_inputs(self) -> str:
        """A key that changes with this station's values, its settings or the program."""
        defaults = self.archive.settings.defaults
        return key_of(self.stored.fingerprint, repr(self.settings), repr(defaults))

    @property
    def all_inputs(self) -> str:
        """As `own_inputs`, and with the values of the neighbours that it is checked against."""
        neighbours = self.archive.neighbours(self.station)
        return key_of(self.own_inputs, *(other.fingerprint for other in neighbours))

    @cached_property
    def suspects(self) -> tuple[Suspect, ...]:
        """What the quality rules flag, less what the user restores or excludes."""
        # Kept, so that a later step need not read the eight neighbours again.
        memo = Memo(self.archive.workspace, f"suspects-{self.station.number}")
        if (kept := memo.read(self.all_inputs)) is not None:
            return tuple(Suspect(**each) for each in kept["suspects"])
        suspects = self._find_suspects()
        # Someone who may only read the workspace still gets the answer.
        with suppress(OSError):
            memo.write(self.all_inputs, {"suspects": list(map(vars, suspects))})
        return suspects

    def _find_suspects(self) -> tuple[Suspect, ...]:
        neighbours = self.archive.neighbours(self.station)
        witnesses = [self.archive.days(other.station.number) for other in neighbours]
        variables = {column: variable for variable, column in VARIABLES.items()}
        flagged = find_suspects(self.archive.days(self.station.number), witnesses)
        suspects = (
            Suspect(day, variables[column], value_m_s, reason)
            for day, column, value_m_s, reason in flagged.iter_rows()
        )
        # Taking back years before a break must not bring their faulty days along.
        days_restored = [span for span in self.settings.restore if not span.is_years]
        decided = (*days_restored, *self.settings.exclude)
        return tuple(
            suspect
            for suspect in suspects
            if not any(_covers(span, suspect.day, suspect.variable) for span in decided)
        )

    def days(self, *, keep_suspect: bool = False) -> pl.DataFrame:
        """The daily maxima, with null for what is excluded or suspect."""
        suspects = () if keep_suspect else self.suspects
        return self._blank(self.archive.days(self.station.number), suspects)

    @cached_property
    def steps(self) -> list[LevelShift]:
        """The breaks in the record, in order of time."""
        # A handful of suspect days cannot move a year's mean.
        return find_steps(*yearly_means(self.days(keep_suspect=True)))

    @cached_property
    def homogeneous_years(self) -> tuple[int, int] | None:
        """The storm years to use by default; None where that is the whole record."""
        if not self.steps or self.stored.first is None or self.stored.last is None:
            return None
        whole = int(years_of(str(self.stored.first))), int(years_of(str(self.stored.last)))
        first, last = homogeneous_years(self.steps, *whole)
        for span in self.settings.restore:
            if span.is_years:
                first = max(whole[0], min(first, int(years_of(str(span.first)))))
                last = min(whole[1], max(last, int(years_of(str(span.last)))))
        return None if (first, last) == whole else (first, last)

    @cached_property
    def exposure(self) -> Exposure:
        """The gustiness of the screened record, by period and direction."""
        hours = self._blank(self._hours.with_columns(date=day_of_hour()), self.suspects)
        days, own_mast = self.days(), self.station.own_mast
        if "hourly-mean" not in self.stored.variables:
            means_m_s = hourly_from_ten_minutes(days[TEN_MINUTE].to_numpy(), days[GUST].to_numpy())
            days = days.with_columns(pl.Series(MEAN, means_m_s, nan_to_null=True))
        periods = measure_gustiness(days, hours, 0 if own_mast else DAMPING)
        return Exposure(periods, self.sensor_height, own_mast)

    @cached_property
    def directions_deg(self) -> FloatArray:
        """For each day, where its highest hourly mean came from; else the day's mean direction."""
        days = self.archive.days(self.station.number)
        of_day_deg = days[DIRECTION].to_numpy()
        if self._hours.is_empty():
            return of_day_deg
        ends = self._hours["time"].to_physical().to_numpy() // HOUR_US
        wanted = 24 * days["date"].to_physical().to_numpy() + days[MEAN_HOUR].to_numpy()
        rows = np.minimum(ends.searchsorted(wanted), len(ends) - 1)
        of_hour_deg = self._hours[DIRECTION].to_numpy()[rows]
        return np.where((ends[rows] == wanted) & ~np.isnan(of_hour_deg), of_hour_deg, of_day_deg)

    @cached_property
    def ten_minute_ratios(self) -> FloatArray:
        """For each day, its measured highest 10-minute mean over its highest hourly mean, or NaN.

        KNMI's 10-minute values are not validated, so the mean and the gust must enclose them.
        """
        days = self.days()
        if not self.stored.has_ten_minute_peaks:
            return np.full(days.height, np.nan)
        peaks = self.archive.store.ten_minute_peaks(self.station.number, _STEPS_IN_A_WHOLE_DAY)
        days = days.drop(TEN_MINUTE).join(peaks, on="date", how="left", maintain_order="left")
        peak, mean = pl.col(TEN_MINUTE), pl.col(MEAN)
        enclosed = peak.is_between(mean - _ROUNDING_M_S, pl.col(GUST) + _ROUNDING_M_S)
        ratio = pl.when(mean > 0, enclosed).then(peak / mean)
        return self._blank(days, self.suspects).select(ratio).to_series().to_numpy()

    @cached_property
    def _hours(self) -> pl.DataFrame:
        return self.archive.store.hourly(self.station.number).drop_nulls(MEAN)

    def _blank(self, rows: pl.DataFrame, suspects: tuple[Suspect, ...]) -> pl.DataFrame:
        day = pl.col("date")

        def within(spans: tuple[Span, ...], variable: str) -> pl.Expr:
            ranges = [
                day.is_between(span.first, span.last)
                for span in spans
                if span.variable in (None, variable)
            ]
            return pl.any_horizontal(pl.lit(False), *ranges)

        for variable, column in VARIABLES.items():
            flagged = [suspect.day for suspect in suspects if suspect.variable == variable]
            if flagged or self.settings.exclude:
                excluded = within(self.settings.exclude, variable)
                out = (excluded & ~within(self.settings.restore, variable)) | day.is_in(flagged)
                rows = rows.with_columns(pl.when(~out).then(column))
        return rows


def current_archive(workspace: Workspace) -> Archive:
    """The archive of the last call, unless a table, the settings or the program changed since.

    Listing the store for each station would make a refresh grow with the square of their number.
    """
    tables = [
        (entry.name, entry.inode(), (found := entry.stat()).st_mtime_ns, found.st_size)
        for step in STEPS
        if (workspace.processed / step).is_dir()
        for entry in os.scandir(workspace.processed / step)
        if entry.name.endswith(".parquet")
    ]
    return _archive(workspace, key_of(repr(tables), repr(read_settings(workspace))))


@lru_cache(maxsize=1)
def _archive(workspace: Workspace, _state: str) -> Archive:
    return Archive(workspace)


@lru_cache(maxsize=100)
def _days(workspace: Workspace, number: int, _fingerprint: str) -> pl.DataFrame:
    """Each station is the neighbour of many, so a process reads its days once."""
    return Store(workspace).daily(number)


def _covers(span: Span, day: date, variable: str) -> bool:
    return span.first <= day <= span.last and span.variable in (None, variable)


def _distance_km(one: Station, other: Station) -> float:
    """Flat-earth distance, which is ample for choosing neighbours."""
    if (
        one.latitude is None
        or one.longitude is None
        or other.latitude is None
        or other.longitude is None
    ):
        return math.inf
    east = (one.longitude - other.longitude) * math.cos(math.radians(one.latitude))
    return _EARTH_RADIUS_KM * math.radians(math.hypot(one.latitude - other.latitude, east))
