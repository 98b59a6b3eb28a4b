"""Symbols spelled out where the output's code page lacks them, as in a pipe on Windows."""

import codecs
import io
import sys
import unicodedata

_HANDLER = "windmark-spelled"
_SPELLINGS = {
    "−": "-",
    "‑": "-",
    "–": "-",
    "—": "-",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "→": "->",
    "√": "sqrt",
    "′": "'",
    "±": "+/-",
    "×": "x",
    "·": "*",
    "°": " deg",
    "λ": "lambda",
}


def spell_out_symbols() -> None:
    """Have standard output and error write a readable stand-in for what they cannot encode."""
    codecs.register_error(_HANDLER, _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def spelled(symbol: str) -> str:
    """One character in ASCII.

    >>> "".join(map(spelled, "ρ ≥ −1.2, Δz₀ in m², Łé"))
    'rho >= -1.2, Deltaz0 in m^2, Le'
    """
    if symbol.isascii() or symbol in _SPELLINGS:
        return _SPELLINGS.get(symbol, symbol)
    words = unicodedata.name(symbol, "").split()
    if words[:1] == ["GREEK"]:
        return words[-1].title() if "CAPITAL" in words else words[-1].lower()
    if words[:1] == ["LATIN"] and "WITH" in words:
        letter = words[words.index("WITH") - 1]
        return letter if "CAPITAL" in words else letter.lower()
    parts = unicodedata.normalize("NFKD", symbol)
    if parts == symbol:
        return "?"
    return "^" * ("SUPERSCRIPT" in words) + "".join(map(spelled, parts))


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(spelled, error.object[error.start : error.end])), error.end
