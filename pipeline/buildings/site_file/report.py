"""The [report] table of a site file: who signs the report, and which issue of it this is."""

import datetime

from pydantic import field_validator

from pipeline.buildings.site_file.fields import Label, fault
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable


class ReportTable(UserTable):
    author: Label | None = None
    checker: Label | None = None
    revision: Label | None = None
    date: datetime.date | None = None

    @field_validator("revision", mode="before")
    @classmethod
    def _may_be_a_number(cls, value: object) -> object:
        return str(value) if isinstance(value, int) else value

    @field_validator("date", mode="before")
    @classmethod
    def _is_no_number(cls, value: object) -> object:
        # pydantic would read a bare year as seconds since 1970.
        if isinstance(value, int | float) or (isinstance(value, str) and value.isdigit()):
            raise fault("", Phrase("fault.no-date", given=str(value)))
        return value
