"""How well each formula is confirmed. The catalogue gives the reasons, under tower.standing."""

from collections.abc import Iterable

# No source was found; one was; or two independent secondary sources agree.
LEVELS = UNVERIFIED, ONE_SOURCE, CONFIRMED = ("unverified", "one source", "confirmed")

ACCELERATIONS = {
    ("annex-c", "along"): ONE_SOURCE,
    ("annex-c", "across"): ONE_SOURCE,
    ("annex-c", "torsion"): UNVERIFIED,
    ("cnr", "along"): UNVERIFIED,
    ("cnr", "across"): UNVERIFIED,
    ("cnr", "torsion"): UNVERIFIED,
    ("annex-b", "along"): UNVERIFIED,
    ("nen-6702", "along"): UNVERIFIED,
}
OTHERS = {
    "combination": ONE_SOURCE,
    "comfort-limits": UNVERIFIED,
    "structural-factor-b": CONFIRMED,
    "structural-factor-c": ONE_SOURCE,
    "equivalent-loads": UNVERIFIED,
    "force-coefficient": UNVERIFIED,
    "stability": ONE_SOURCE,
}


def weakest(method: str, motions: Iterable[str]) -> str:
    """The standing of a result that rests on all of `motions`.

    >>> weakest("annex-c", ["along", "across"]), weakest("annex-c", ["along", "torsion"])
    ('one source', 'unverified')
    """
    levels = (ACCELERATIONS[method, motion] for motion in motions if motion != "combined")
    return min(levels, key=LEVELS.index)
