"""Giving an own mast its number and its facts."""

from pipeline.core.errors import InputError
from pipeline.records.options import Mast
from pipeline.records.stations import FIRST_MAST_NUMBER, Station, knmi_stations
from pipeline.records.store.contents import Store, plain_words
from pipeline.records.store.raw import RawFiles


def mast_station(store: Store, mast: Mast) -> Station:
    """The station of this name, with the facts now given; a new name gets the next number."""
    name = " ".join(mast.name.split())
    if any(plain_words(name) == plain_words(known.name) for known in knmi_stations().values()):
        raise InputError(f"'{name}' is a KNMI station. Give --mast a name of its own.")
    # Receipts count too: after an interrupted ingest, only they know the number.
    received = [receipt.mast for receipt in RawFiles(store.workspace).receipts() if receipt.mast]
    stored = [held.station for held in store.stations() if held.station.own_mast]
    masts = {station.number: station for station in (*received, *stored)}
    new = Station(max(masts, default=FIRST_MAST_NUMBER - 1) + 1, name)
    known = next((s for s in masts.values() if s.name.casefold() == name.casefold()), new)
    facts = {
        "--height": known.sensor_height_m if mast.height_m is None else mast.height_m,
        "--latitude": known.latitude if mast.latitude is None else mast.latitude,
        "--longitude": known.longitude if mast.longitude is None else mast.longitude,
    }
    if missing := [option for option, value in facts.items() if value is None]:
        raise InputError(
            f"The new mast '{name}' needs {', '.join(missing)}: "
            "the sensor's height in m above ground, and its position in degrees."
        )
    return Station(
        number=known.number,
        name=known.name,
        latitude=facts["--latitude"],
        longitude=facts["--longitude"],
        kind="Own mast",
        sensor_height_m=facts["--height"],
        own_mast=True,
    )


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
