"""The documents that a step of a calculation cites."""

from dataclasses import dataclass

from pipeline.core.notices import Phrase

# Plain text holds only symbols, numbers and names; anything to translate is a phrase.
Words = str | Phrase


@dataclass(frozen=True)
class Publication:
    """A document to cite. `lead` is its name as it stands before a clause, with any comma.

    >>> print(EN.clause("(4.8)"), "|", KLOET.table("2.2"))
    EN 1991-1-4 (4.8) | Kloet (2024), table 2.2
    """

    lead: Words

    def clause(self, number: str) -> Phrase:
        """A section, or an equation if the number is in brackets."""
        return Phrase("cite.clause", document=self.lead, number=number)

    def table(self, number: str) -> Phrase:
        """One of its tables."""
        return Phrase("cite.table", document=self.lead, number=number)

    def figure(self, number: str) -> Phrase:
        """One of its figures."""
        return Phrase("cite.figure", document=self.lead, number=number)

    def annex(self, number: str) -> Phrase:
        """An annex of a standard."""
        return Phrase("cite.annex", document=self.lead, number=number)

    def appendix(self, number: str) -> Phrase:
        """An appendix of a thesis."""
        return Phrase("cite.appendix", document=self.lead, number=number)


EN = Publication("EN 1991-1-4")
KLOET = Publication("Kloet (2024),")
