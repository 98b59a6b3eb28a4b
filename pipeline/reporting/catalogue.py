"""The .po files of a language, as one compiled catalogue."""

import io
import os
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from gettext import GNUTranslations
from pathlib import Path

from pipeline.core.files import write_atomically

LOCALES = Path(__file__).with_name("locales")


@cache
def translations(language: str) -> GNUTranslations:
    """Compiled on first use and kept as Python keeps bytecode, since Babel is slow to load."""
    # English comes first, and stands in for any message that is not translated yet.
    folders = [LOCALES / name for name in dict.fromkeys(("en", language))]
    sources = [path.read_bytes() for folder in folders for path in sorted(folder.glob("*.po"))]
    name = f"{language}-{zlib.crc32(b''.join(sources)):x}.mo.z"
    for folder in _caches():
        # Compressed for the checksum: a damaged file must not give other words.
        with suppress(OSError, zlib.error):
            return GNUTranslations(io.BytesIO(zlib.decompress((folder / name).read_bytes())))
    content = _compile(language, sources)
    for folder in _caches():
        with suppress(OSError):
            write_atomically(folder / name, zlib.compress(content))
            break
    return GNUTranslations(io.BytesIO(content))


def _caches() -> Iterator[Path]:
    """Beside the sources, and for an install that is read-only, in the user's own cache."""
    yield LOCALES / "__pycache__"
    own = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    # A service's account may have no home.
    with suppress(RuntimeError):
        yield Path(own or Path.home() / ".cache", "windmark")


def _compile(language: str, sources: list[bytes]) -> bytes:
    from babel.messages import Catalog, mofile, pofile

    catalogue, content = Catalog(locale=language, fuzzy=False), io.BytesIO()
    for source in sources:
        for message in pofile.read_po(io.BytesIO(source), language, abort_invalid=True):
            if message.id and message.string:
                catalogue.delete(message.id)
                catalogue[message.id] = message
    mofile.write_mo(content, catalogue)
    return content.getvalue()
