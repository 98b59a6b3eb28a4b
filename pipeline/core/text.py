"""Text as people's editors and spreadsheets save it."""

import codecs
import re
import unicodedata

_AS_WINDOWS_1252 = "windmark-cp1252"
# What Western European text has in Windows-1252. Letters of DOS, Mac and Eastern code pages come
# out as other signs, as signs inside a word, or as words without a plain letter.
_LETTERS = "àáâäåæçèéêëíîïñóôöøúûüßÀÁÂÄÅÆÇÈÉÊËÍÎÏÑÓÔÖØÚÛÜ"
_FOREIGN = re.compile(
    rf"[^\0-\x7f{_LETTERS}\xa0°²³±×·½§€–—‘’“”…]|[{_LETTERS}]{{3}}|(?<=[a-z])[‘“À-Ö]"
    r"|(?<=[A-Za-z])[°²³±§€”…–—][a-z]"
)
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


def is_guessed(content: bytes) -> bool:
    """Whether `decode` has to take some of these bytes for Windows-1252, or to give them up."""
    text = decode(content)
    is_wide = b"\0" in content[:200]
    return "\ufffd" in text or not (is_wide or text == content.decode("utf-8-sig", "replace"))


def looks_garbled(text: str) -> bool:
    """Whether text that was taken for Windows-1252 was more likely saved in another code page.

    >>> [looks_garbled(decode("Fryslân".encode(page))) for page in ("cp1252", "cp850")]
    [False, True]
    """
    return bool(_FOREIGN.search(text))


def folded(text: str) -> str:
    """As names are compared: in lower case, and without accents.

    >>> folded("Súdwest-Fryslân")
    'sudwest-fryslan'
    """
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(each for each in letters if not unicodedata.combining(each))


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Byte by byte, so that one stray byte does not garble the rest of a UTF-8 file."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error(_AS_WINDOWS_1252, _as_windows_1252)
