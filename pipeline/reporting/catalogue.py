"""The .po files of a language, as one compiled catalogue."""

import io
import zlib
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
    compiled = LOCALES / "__pycache__" / f"{language}-{zlib.crc32(b''.join(sources)):x}.mo.z"
    try:
        # Compressed for the checksum: a damaged file must not give other words.
        content = zlib.decompress(compiled.read_bytes())
    except (OSError, zlib.error):
        content = _compile(language, sources)
        with suppress(OSError):
            write_atomically(compiled, zlib.compress(content))
    return GNUTranslations(io.BytesIO(content))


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
