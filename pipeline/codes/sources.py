"""The documents that a step of a calculation cites."""

from dataclasses import dataclass
from functools import cache

from pipeline.core.notices import Phrase, Words


@dataclass(frozen=True)
class Publication:
    """A document to cite. `lead` is its name as it stands before a clause, with any comma.

    >>> print(EN.clause("(4.8)"), "|", KLOET.table("2.2"))
    EN 1991-1-4 (4.8) | Kloet (2024), table 2.2
    """

    lead: Words

    def clause(self, number: str) -> Phrase:
        """A section, or an equation if the number is in brackets."""
        return _cited("clause", self.lead, number)

    def table(self, number: str) -> Phrase:
        """One of its tables."""
        return _cited("table", self.lead, number)

    def figure(self, number: str) -> Phrase:
        """One of its figures."""
        return _cited("figure", self.lead, number)

    def annex(self, number: str) -> Phrase:
        """An annex of a standard."""
        return _cited("annex", self.lead, number)

    def appendix(self, number: str) -> Phrase:
        """An appendix of a thesis."""
        return _cited("appendix", self.lead, number)


@cache
def _cited(part: str, document: Words, number: str) -> Phrase:
    # Every load case cites the same few dozen clauses.
    return Phrase(f"cite.{part}", document=document, number=number)


EN = Publication("EN 1991-1-4")
KLOET = Publication("Kloet (2024),")
