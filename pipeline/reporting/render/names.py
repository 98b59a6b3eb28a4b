"""The name of a report, from that of the user's file."""

import os
import re
import unicodedata
from itertools import count
from pathlib import Path

from pipeline.core.files import write_atomically

_LONGEST_FILE_NAME = 80


def claim_name(path: Path, folder: Path) -> str:
    """The file's name in plain letters, numbered if another file's report has it.

    Two projects can each hold a site.toml, and one must not overwrite the other's report.
    """
    letters = unicodedata.normalize("NFKD", path.stem).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall(r"\w+", letters.lower()))[:_LONGEST_FILE_NAME] or "site"
    source, claims = path.resolve(), folder / ".sources"
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    name = next(each for each in names if _owner(claims / each) in (None, source))
    write_atomically(claims / name, bytes(source))
    return name


def _owner(claim: Path) -> Path | None:
    """The file that a report was made from, as long as that file exists."""
    owner = Path(os.fsdecode(claim.read_bytes())) if claim.exists() else None
    return owner if owner and owner.is_file() else None
