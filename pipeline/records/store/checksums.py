"""A table's two checksums, which are tested before a Parquet reader sees any of its bytes.

One covers the footer, so that the metadata can be trusted without reading the rows. The other
covers all that comes before it. Both stand in the footer, as metadata that other programs ignore.
A CRC-32 notices every single flipped bit, and takes a fraction of the time of decoding.
"""

import io
import json
import re
import zlib
from typing import Any, BinaryIO

import polars as pl

METADATA_KEY = "windmark"
CHECKSUM_KEY = "windmark.crc32"

_DIGITS = 8
_TAIL_BYTES = 8
# Parquet's footer writes a key, the byte 0x18, a length and the value. No JSON holds that byte.
_CHECKSUMS_START = CHECKSUM_KEY.encode() + bytes([0x18, 2 * _DIGITS])
_METADATA_START = re.compile(METADATA_KEY.encode() + rb"\x18[\x80-\xff]{0,4}[\x00-\x7f]")


def with_checksums(rows: pl.DataFrame, metadata: str) -> bytearray:
    """The table as a Parquet file."""
    file = io.BytesIO()
    # Snappy takes half the time of zstd to write and to read, for twice the space.
    rows.write_parquet(
        file,
        compression="snappy",
        statistics=False,
        metadata={METADATA_KEY: metadata, CHECKSUM_KEY: "0" * 2 * _DIGITS},
    )
    footer, content = bytearray(read_footer(file)), bytearray(file.getbuffer())
    start = footer.index(_CHECKSUMS_START) + len(_CHECKSUMS_START)
    footer[start : start + _DIGITS] = _crc(memoryview(content)[: -len(footer)])
    footer[start + _DIGITS : start + 2 * _DIGITS] = _footer_crc(bytes(footer), start)
    content[-len(footer) :] = footer
    return content


def read_footer(file: BinaryIO) -> bytes:
    """The end of a Parquet file, from its metadata on. Raises ValueError if it has none."""
    size = file.seek(0, io.SEEK_END)
    file.seek(max(size - _TAIL_BYTES, 0))
    tail = file.read()
    length = int.from_bytes(tail[:4], "little") + _TAIL_BYTES
    if tail[4:] != b"PAR1" or length > size:
        raise ValueError("no footer")
    file.seek(size - length)
    return file.read()


def has_checksums(footer: bytes) -> bool:
    """Release 0.1.0 wrote none."""
    return _CHECKSUMS_START in footer


def metadata_of(footer: bytes) -> dict[str, Any]:
    """windmark's metadata. Raises ValueError if the footer is not as it was written."""
    if has_checksums(footer):
        start = footer.index(_CHECKSUMS_START) + len(_CHECKSUMS_START)
        if footer[start + _DIGITS : start + 2 * _DIGITS] != _footer_crc(footer, start):
            raise ValueError("the footer differs")
    if not (key := _METADATA_START.search(footer)):
        raise ValueError("no metadata")
    return dict(json.JSONDecoder().raw_decode(footer[key.end() :].decode(errors="replace"))[0])


def check_rows(content: bytes, footer: bytes) -> None:
    """Raise ValueError if what precedes a sound footer is not as it was written."""
    start = footer.index(_CHECKSUMS_START) + len(_CHECKSUMS_START)
    if footer[start : start + _DIGITS] != _crc(memoryview(content)[: -len(footer)]):
        raise ValueError("the rows differ")


def _footer_crc(footer: bytes, start: int) -> bytes:
    return _crc(footer[: start + _DIGITS] + footer[start + 2 * _DIGITS :])


def _crc(content: bytes | memoryview) -> bytes:
    return b"%08x" % zlib.crc32(content)
