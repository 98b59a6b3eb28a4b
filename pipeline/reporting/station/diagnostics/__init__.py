"""The extreme-value statistics of one record, as figures and sections of a page."""
