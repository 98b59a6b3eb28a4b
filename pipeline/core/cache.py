"""Small results kept under data/processed/cache, each with the key of its inputs."""

import hashlib
import json
import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.core.files import write_atomically
from pipeline.core.notices import decode, encode
from pipeline.core.workspace import Workspace

_SOURCE = Path(__file__).parents[1]
_LIBRARIES = ("lmoments3", "matplotlib", "numpy", "polars", "pyproj", "scipy", "shapely")


def key_of(*parts: str) -> str:
    """A key that changes with any part, with windmark's source and with a numeric library."""
    return hashlib.sha256(json.dumps([program_digest(), *parts]).encode()).hexdigest()


def digest_of(*values: object) -> str:
    """Of arrays, dataclasses and sequences by all that they hold, and of the rest by its repr.

    >>> digest_of(np.array([1.0, 2]), "mle") == digest_of(np.array([1.0, 2 + 1e-15]), "mle")
    False
    """
    digest = hashlib.sha256()

    def take(value: object) -> None:
        if isinstance(value, np.ndarray):
            digest.update(f"{value.dtype.str}{value.shape}".encode() + value.tobytes())
        elif isinstance(value, tuple | list):
            digest.update(b"(%d" % len(value))
            for each in value:
                take(each)
        elif is_dataclass(value):
            take([type(value).__name__, *(getattr(value, each.name) for each in fields(value))])
        else:
            digest.update(f"{value!r},".encode())

    take(values)
    return digest.hexdigest()


def checksum_of(path: Path) -> int | None:
    """None without the file. A memo keeps it, since a killed run may leave other content there."""
    try:
        return zlib.crc32(path.read_bytes())
    except OSError:
        return None


@cache
def program_digest() -> str:
    """Of everything that can change a result while its inputs stay the same."""
    from importlib.metadata import version

    digest = hashlib.sha256(repr([version(name) for name in _LIBRARIES]).encode())
    files = {path.relative_to(_SOURCE).as_posix(): path for path in _SOURCE.rglob("[!.]*.*")}
    for name in sorted(name for name in files if "__pycache__" not in name):
        # A checkout on Windows may have other line endings, and is the same program.
        digest.update(name.encode() + files[name].read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


class Memo:
    """One kept result. It may hold notices, estimates and dates, beside what JSON holds."""

    def __init__(self, workspace: Workspace, name: str) -> None:
        self.path = workspace.processed / "cache" / f"{name}.json"

    def read(self, key: str | None = None) -> dict[str, Any] | None:
        """What was written under this key, or under any; None if that is absent or damaged."""
        try:
            text = self.path.read_bytes()
            kept = json.loads(text, object_hook=decode)
            # Release 0.1.0 wrote no checksum, and its keys fit nothing any more.
            if (key or "crc32" in kept) and text != _with_checksum(text.rpartition(b",")[0]):
                return None
            return dict(kept["content"]) if key in (None, kept["key"]) else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def write(self, key: str, content: dict[str, Any]) -> None:
        """Keep the content under this key, in place of what was kept before."""
        text = json.dumps({"key": key, "content": content}, default=encode)
        write_atomically(self.path, _with_checksum(text.removesuffix("}").encode()))


@dataclass
class _Steps:
    """By the digest of their inputs: the shape of each result, and its numbers in base 64."""

    before: dict[str, Any]
    used: dict[str, Any] = field(default_factory=dict)


_steps: ContextVar[_Steps | None] = ContextVar("steps", default=None)


@contextmanager
def remembering(memo: Memo) -> Iterator[None]:
    """Within the block, `remembered` draws on this memo. It then keeps only what the block used."""
    steps = _Steps(memo.read(key_of()) or {})
    token = _steps.set(steps)
    try:
        yield
    finally:
        _steps.reset(token)
    if steps.used.keys() != steps.before.keys():
        # Losing these costs time and nothing else.
        with suppress(OSError):
            memo.write(key_of(), steps.used)


def remembered(step: Callable[[], FloatArray], *inputs: object) -> FloatArray:
    """What `step` gives, to the last bit. `inputs` must name it, and hold all that it reads."""
    if (steps := _steps.get()) is None:
        return step()
    key = digest_of(*inputs)
    if not (kept := steps.used.get(key) or steps.before.get(key)):
        result = step()
        kept = result.shape, b64encode(result.astype("<f8").tobytes()).decode()
    steps.used[key] = kept
    return np.frombuffer(b64decode(kept[1]), "<f8").reshape(kept[0]).copy()


def _with_checksum(unclosed: bytes) -> bytes:
    """Close a JSON object, with a checksum of all that comes before as its last key."""
    return b'%s, "crc32": %d}' % (unclosed, zlib.crc32(unclosed))
