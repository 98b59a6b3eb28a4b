"""Telling the user how a table was read, wherever the file itself settled part of that."""

import numpy as np

from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.records.masts.choices import Choices
from pipeline.records.masts.clock import zone_words
from pipeline.records.masts.layouts import DIRECTION, GUST, SPEED
from pipeline.records.masts.statements import Statements, names_zone
from pipeline.records.options import Mast, Stamp, Unit
from pipeline.records.stations import Station
from pipeline.records.tabular.tables import TextTable
from pipeline.records.tabular.times import Times


def clock_words(table: TextTable, times: Times, mast: Mast, stated: Statements) -> Phrase | str:
    """The zone that the times were taken to be in."""
    offsets_s = np.unique(times.offsets_s)
    if len(offsets_s) == 1 and not np.isnan(offsets_s[0]):
        return zone_words(int(offsets_s[0]))
    if len(offsets_s) > 1 or (not mast.time_zone and any(map(names_zone, table.columns_beside()))):
        return Phrase("understood.own-zones")
    return mast.time_zone or zone_words(stated.zone or 0)


def understood(
    table: TextTable,
    choices: Choices,
    station: Station,
    unit: Unit | None,
    zone: Phrase | str | None,
    stamp: Stamp | None,
) -> Notice:
    """The note of the columns, the unit, the clock and the place. Dates have no `zone`."""
    times, averaging = choices.mast.time_columns, str(choices.mast.averaging)
    parts = [
        Phrase("understood.time", columns=times, zone=zone, stamp=str(stamp or Stamp.END))
        if zone
        else Phrase("understood.date", columns=times),
        Phrase("understood.speed", column=table.names[SPEED], unit=str(unit), averaging=averaging),
        *(
            Phrase(f"understood.{role}", column=table.names[role])
            for role in (GUST, DIRECTION)
            if role in table.names
        ),
    ]
    return Notice(
        "understood",
        Severity.NOTE,
        mast=station.name,
        height_m=station.sensor_height_m,
        latitude=station.latitude,
        longitude=station.longitude,
        layout=choices.heading.layout.key,
        parts=parts,
    )
