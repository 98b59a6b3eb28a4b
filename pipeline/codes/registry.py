"""Every code that windmark knows. docs/architecture.md lists the steps to add one."""

from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.codes.foreign.china import GB_50009
from pipeline.codes.foreign.japan import AIJ_2004, BSLJ_2000
from pipeline.codes.foreign.uk import UK_ANNEX
from pipeline.codes.interface import Code, choose
from pipeline.codes.tgb1955 import TGB_1955
from pipeline.codes.tgb1972 import TGB_1972
from pipeline.codes.tgb1990 import TGB_1990

# In order of age. Every station is compared with these, and every site report loads by them.
DUTCH_CODES = (TGB_1955, TGB_1972, TGB_1990, EUROCODE)
FOREIGN_CODES = (GB_50009, BSLJ_2000, AIJ_2004, UK_ANNEX)
CODES = {code.key: code for code in (*DUTCH_CODES, *FOREIGN_CODES)}


def find_code(key: str) -> Code:
    """The code with this key, whatever its case.

    >>> find_code("Eurocode").areas
    ('I', 'II', 'III')
    """
    return CODES[choose(key, CODES, "a code")]
