"""Giving an own mast its number and its facts."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records.masts.statements import Statements
from pipeline.records.options import Mast
from pipeline.records.stations import FIRST_MAST_NUMBER, Station, knmi_stations
from pipeline.records.store.contents import Store, plain_words
from pipeline.records.store.raw import RawFiles

# Each fact's option, its name in a `Mast` and in a `Station`, and how far statements may differ.
_FACTS = (
    ("--height", "height_m", "sensor_height_m", 0.51),
    ("--latitude", "latitude", "latitude", 0.02),
    ("--longitude", "longitude", "longitude", 0.03),
)


def known_masts(store: Store) -> list[Station]:
    """Receipts count too: after an interrupted ingest, only they know the number."""
    received = [receipt.mast for receipt in RawFiles(store.workspace).receipts() if receipt.mast]
    stored = [held.station for held in store.stations() if held.station.own_mast]
    return list({station.number: station for station in (*received, *stored)}.values())


def is_knmi_name(name: str) -> bool:
    """Whether a mast of this name could not be told from one of KNMI's stations."""
    return any(plain_words(name) == plain_words(known.name) for known in knmi_stations().values())


def named_mast(masts: Sequence[Station], name: str) -> Station:
    """The known mast of this name; a new name gets the next number, and no facts yet."""
    name = " ".join(name.split())
    if is_knmi_name(name):
        raise InputError(f"'{name}' is a KNMI station. Give --mast a name of its own.")
    number = max((mast.number for mast in masts), default=FIRST_MAST_NUMBER - 1) + 1
    new = Station(number, name, kind="Own mast", own_mast=True)
    return next((mast for mast in masts if mast.name.casefold() == name.casefold()), new)


def with_facts(
    known: Station, mast: Mast, stated: Statements, label: str, notices: list[Notice]
) -> Station:
    """The options come first, then what the store knows, then what the file `label` states."""
    facts: dict[str, Any] = {}
    for option, name, field, slack in _FACTS:
        given, held, said = getattr(mast, name), getattr(known, field), getattr(stated, name)
        facts[field] = value = next((v for v in (given, held, said) if v is not None), None)
        if said is None or abs(value - said) <= slack:
            continue
        if given is None:
            raise InputError(
                f"{label} states {option} {said:g}, but mast '{known.name}' is stored with "
                f"{held:g}. Give another sensor its own --mast name, or give {option} {held:g} "
                "if the file is wrong."
            )
        words = {"stated": f"{said:g}", "option": option, "given": f"{given:g}"}
        notices.append(Notice("overruled", file=label, **words))
    return replace(known, **facts)


def missing_facts(mast: Station) -> list[str]:
    """The options for what is still unknown of a mast."""
    return [option for option, _, field, _ in _FACTS if getattr(mast, field) is None]


def check_same_sensor(store: Store, mast: Station) -> None:
    """A further file may not move a stored mast: its years would no longer be one record."""
    if not (stored := store.station(mast.number)):
        return
    old = stored.station
    if (old.sensor_height_m, old.latitude, old.longitude) != (
        mast.sensor_height_m,
        mast.latitude,
        mast.longitude,
    ):
        raise InputError(
            f"Mast '{old.name}' is stored with --height {old.sensor_height_m:g} --latitude "
            f"{old.latitude} --longitude {old.longitude}. Leave these out, or give another sensor "
            "its own --mast name. To correct them, ingest one of its earlier files again."
        )
