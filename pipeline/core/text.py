"""Text as people's editors and spreadsheets save it."""

import codecs

_AS_WINDOWS_1252 = "windmark-cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes) -> str:
    """Follow a byte-order mark; without one try UTF-16 by its zero bytes, UTF-8, Windows-1252.

    >>> decode("Fryslân".encode("cp1252"))
    'Fryslân'
    """
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    start = content[:200]
    if start.count(0) > len(start) / 3:
        little_endian = start[1::2].count(0) > start[0::2].count(0)
        return content.decode("utf-16-le" if little_endian else "utf-16-be", errors="replace")
    return content.decode("utf-8-sig", errors=_AS_WINDOWS_1252)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Byte by byte, so that one stray byte does not garble the rest of a UTF-8 file."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error(_AS_WINDOWS_1252, _as_windows_1252)
