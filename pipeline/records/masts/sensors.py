"""One sensor from a table that may hold several stations or heights under each other."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from pipeline.core.arrays import IntArray
from pipeline.core.errors import InputError
from pipeline.records.gate.labels import cycles, may_name_station, names_height, names_station
from pipeline.records.masts.hours import usual_step_s
from pipeline.records.masts.statements import Statements, height_in, number_in
from pipeline.records.tabular.tables import TextTable, listing, plain_name

_PLACE_NAMES = {"name": "name", "latitude": "latitude", "lat": "latitude"}
_PLACE_NAMES |= {"longitude": "longitude", "lon": "longitude"}
_PART_OF_TIME = re.compile(r"h+|m+|min(ute)?s?|hour|uur|minuut|.*(time|tijd|clock|day|dag).*")
_MOST_SENSORS, _MOST_TURNS = 50, 6
_SAME_PLACE_DEG = 0.03


def tells_place(name: str) -> bool:
    """Whether a column of this name may tell where a row was measured."""
    is_label = names_station(name) or may_name_station(name)
    return is_label or names_height(name) or plain_name(name) in _PLACE_NAMES


def chosen_rows(table: TextTable, where: Sequence[str]) -> TextTable:
    """The rows that --where chooses, if they are of one station and one height."""
    for condition in where:
        name, _, value = (part.strip() for part in condition.partition("="))
        beside = {plain_name(known): cells for known, cells in table.columns_beside().items()}
        if (cells := beside.get(plain_name(name))) is None:
            raise InputError(
                f"{table.text.label} has no further column '{name}' for --where. "
                f"Its columns are: {listing(table.header)}."
            )
        labels = cells.unique(maintain_order=True).to_list()
        if not (same := [cell for cell in labels if _label(cell) == _label(value)]):
            raise InputError(
                f"{table.text.label} has no row with {name}={value}. It has {listing(labels)}."
            )
        table = replace(table, cells=table.cells.filter(cells.is_in(same)))
    # One station may be renamed or moved, so its number has the last word.
    is_numbered = any(map(names_station, table.columns_beside()))
    for name, cells in table.columns_beside().items():
        held = cells.filter(cells != "").unique(maintain_order=True)
        # The height of waves or clouds takes many values, and that of sensors a few.
        are_few = len(held) <= min(_MOST_SENSORS, len(cells) / 2)
        if _PLACE_NAMES.get(plain_name(name)) in ("latitude", "longitude"):
            degrees = [number_in(cell) or 0 for cell in held] if are_few else []
            are_sensors = not is_numbered and np.ptp(degrees or [0]) > _SAME_PLACE_DEG
        else:
            may_tell = names_height(name) or (may_name_station(name) and not is_numbered)
            are_sensors = names_station(name) or (are_few and may_tell)
        if are_sensors and len(set(map(_label, held))) > 1:
            raise several_sensors_error(table, name, held.to_list())
    return table


def with_place(stated: Statements, table: TextTable, where: Sequence[str]) -> Statements:
    """With what the columns tell of the chosen rows' place, which comes before the preamble."""
    chosen = {plain_name(condition.partition("=")[0]) for condition in where}
    for name, cells in table.columns_beside().items():
        cell, plain = cells[-1], plain_name(name)
        number, kind = number_in(cell), _PLACE_NAMES.get(plain)
        if kind == "latitude":
            stated = replace(stated, latitude=number or stated.latitude)
        elif kind == "longitude":
            stated = replace(stated, longitude=number or stated.longitude)
        elif not cell or cells.n_unique() > 1:
            continue
        elif names_height(name) and (plain in chosen or not re.match("level|z", plain)):
            height_m = height_in(f"{cell} {'ft' if 'ft' in plain else 'm'}")
            stated = replace(stated, height_m=height_m or stated.height_m)
        elif kind == "name" or (names_station(name) and (number is None or not stated.station)):
            stated = replace(stated, station=cell)
    return stated


def take_turns(first_rows: Sequence[Sequence[str]]) -> bool:
    """Whether some column of words alternates, as the names of stations would."""
    return any(
        cycles(cells, _MOST_TURNS) and cells[0][:1].isalpha()
        for cells in zip(*first_rows, strict=False)
    )


def separating_column(beside: Mapping[str, pl.Series], times_s: IntArray) -> str | None:
    """A column of any name that parts crowded rows into records with a longer step each."""
    distinct_s = np.unique(times_s)
    is_repeated = len(distinct_s) < len(times_s)
    for name, cells in beside.items():
        count = cells.n_unique()
        if _PART_OF_TIME.fullmatch(plain_name(name)):
            continue
        if not 2 <= count <= min(_MOST_SENSORS, len(cells) / 2):
            continue
        groups = [np.sort(times_s[(cells == label).to_numpy()]) for label in cells.unique()]
        if all(len(group) > 1 and np.diff(group).all() for group in groups) and (
            is_repeated or min(map(usual_step_s, groups)) > usual_step_s(distinct_s)
        ):
            return name
    return None


def several_sensors_error(table: TextTable, name: str, held: Sequence[str]) -> InputError:
    """The refusal that names the column, and the option that chooses from it."""
    return InputError(
        f"{table.text.label} holds several stations or heights: column '{name}' has "
        f'{listing(held)}. Choose one for each mast, as with --where "{name}={listing(held[:1])}".'
    )


def _label(cell: str) -> str | float:
    number = number_in(cell)
    return cell.casefold() if number is None else number
