"""Which atlas answers in a workspace: the store's own, or the shipped one."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from pipeline.climate.atlas.contents import Atlas, shipped_atlas
from pipeline.core.cache import Memo, key_of
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.records.stations import knmi_stations


class Atlases:
    """A workspace's geography and atlases. Each loads once, when a place first needs it."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    @cached_property
    def geography(self) -> Geography:
        """CBS's boundaries if the workspace has them, else the schematic outline."""
        return Geography.load(self.workspace)

    @cached_property
    def own_atlas(self) -> Atlas | None:
        """Of the store's records, kept until they change; None for an empty store."""
        tables = sorted(self.workspace.processed.glob("*/[0-9]*.parquet"))
        if not tables:
            return None
        files = [*tables, self.workspace.processed / "store.json", self.workspace.settings_file]
        key = key_of(self.geography.fingerprint, *map(_state, files))
        memo = Memo(self.workspace, "atlas")
        if kept := memo.read(key):
            return Atlas.restored(kept)
        # Only now, since the statistics take longer to import than an answer may.
        from pipeline.climate.atlas.making import make_atlas

        atlas = make_atlas(self.workspace)
        # Someone who may only read the workspace still gets the answer.
        with suppress(OSError):
            memo.write(key, atlas.stored())
        return atlas

    @property
    def national_atlas(self) -> Atlas:
        """The shipped one where the store has no field, unless the store is simulated."""
        own = self.own_atlas
        return own if own and (own.basic or own.simulated) else shipped_atlas()

    def stations_named(self, names: Sequence[int | str]) -> dict[int, str]:
        """Number and name of each, among the store's stations or, without any, among KNMI's."""
        from pipeline.records.store.contents import Store, find_station

        if self.own_atlas:
            found = [stored.station for stored in map(Store(self.workspace).resolve, names)]
        else:
            usable = {each.station.number for each in shipped_atlas().stations}
            found = [find_station(str(name).strip(), knmi_stations(), usable) for name in names]
        return {station.number: station.name for station in found}


def _state(path: Path) -> str:
    """The store's files are replaced whole, so any change shows here without reading them."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return ""
    return f"{path.parent.name}/{path.name}:{status.st_ino}:{status.st_size}:{status.st_mtime_ns}"
