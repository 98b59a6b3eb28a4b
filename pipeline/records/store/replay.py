"""Making a station's tables again from the files in data/raw, in the order they came."""

from pathlib import Path

from pipeline.core.errors import InputError
from pipeline.records.columns import STEPS, Piece
from pipeline.records.store.contents import Source, Store
from pipeline.records.store.locks import locked
from pipeline.records.store.raw import RawFiles, Receipt
from pipeline.records.store.writing import StationChange, admit, read_kept, replace_station


class Replay:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.raw = RawFiles(store.workspace)
        self.receipts = self.raw.receipts()
        self.files_read: set[Path] = set()
        # A file with many stations is read once, and its pieces wait here for their turn.
        self._waiting: dict[Receipt, list[Piece]] = {}

    def numbers(self) -> list[int]:
        """The stations that data/raw or the store knows."""
        received = {number for receipt in self.receipts for number, _ in receipt.tables}
        return sorted(received.union(self.store.numbers()))

    def station(self, number: int) -> list[StationChange]:
        """Replace the station's tables; none is left if no file speaks of it any more."""
        with locked(self.store.workspace, number):
            sources = [s for facts in self.store.undamaged_facts(number) for s in facts.sources]
            if not {s.received for s in sources} <= {r.received for r in self.receipts}:
                # Another ingest may have added a file since the receipts were listed.
                self.receipts = self.raw.receipts()
            self._check_nothing_is_lost(number, sources)
            deliveries = [
                (receipt, piece)
                for receipt in self.receipts
                if any(number == station for station, _ in receipt.tables)
                for piece in self._pieces(receipt, number)
            ]
            return replace_station(self.store, number, deliveries)

    def _check_nothing_is_lost(self, number: int, sources: list[Source]) -> None:
        kept = {receipt.sha256 for receipt in self.receipts}
        if lost := [source.name for source in sources if source.sha256 not in kept]:
            tables = [path for step in STEPS if (path := self.store.path(number, step)).exists()]
            raise InputError(
                f"Station {number} holds values from {lost[0]}, which data/raw lacks, so it was "
                f"left as it is. Ingest that file again, or delete "
                f"{' and '.join(map(str, tables))} to rebuild without it."
            )

    def _pieces(self, receipt: Receipt, number: int) -> list[Piece]:
        if receipt not in self._waiting:
            pieces = read_kept(self.raw, receipt)
            admit(self.store, str(self.raw.path(receipt)), pieces)
            self._waiting[receipt] = pieces
            self.files_read.add(self.raw.path(receipt))
        pieces = self._waiting[receipt]
        self._waiting[receipt] = [piece for piece in pieces if piece.station.number != number]
        return [piece for piece in pieces if piece.station.number == number]
