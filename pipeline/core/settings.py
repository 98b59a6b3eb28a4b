"""The workspace's optional windmark.toml."""

from datetime import date
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field, field_validator, model_validator

from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable, read_toml
from pipeline.core.workspace import Workspace


class Defaults(UserTable):
    """Of the reports, and of `extremes` and `fit` where no option says otherwise."""

    min_coverage: float = Field(default=0.8, ge=0, le=1)
    quantile: float = Field(default=0.95, gt=0, lt=1)
    separation_hours: float = Field(default=48, gt=0, le=720)


class Span(UserTable):
    """One day, or the days up to and including `to`."""

    first: date = Field(alias="from")
    to: date | None = None
    variable: Literal["hourly-mean", "ten-minute", "gust"] | None = None
    reason: str = ""

    @field_validator("first", "to", mode="before")
    @classmethod
    def _is_no_number(cls, value: object) -> object:
        # pydantic would read a bare year as seconds since 1970.
        if isinstance(value, int | float) or (isinstance(value, str) and value.isdigit()):
            raise InputError(Phrase("fault.no-date", given=str(value)))
        return value

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.last < self.first:
            raise InputError(Phrase("fault.dates-swapped", first=self.first, last=self.to))
        return self

    @property
    def last(self) -> date:
        return self.to or self.first

    @property
    def is_years(self) -> bool:
        return (self.last - self.first).days >= 364


class StationSettings(UserTable):
    sensor_height_m: float | None = Field(default=None, ge=2, le=60)
    in_field: bool | None = None
    exclude: tuple[Span, ...] = ()
    restore: tuple[Span, ...] = ()


def require_web_address(url: str) -> str:
    """The address, if it is one of http or https."""
    try:
        parts = urlsplit(url)
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid or not url.isprintable():
        raise InputError(Phrase("fault.no-web-address", given=url))
    return url


_WebAddress = Annotated[str, AfterValidator(require_web_address)]


class Services(UserTable):
    """Where `lookup` asks."""

    addresses: _WebAddress = "https://api.pdok.nl/bzk/locatieserver/search/v3_1"
    buildings_wfs: _WebAddress = "https://data.3dbag.nl/api/BAG3D/wfs"
    buildings_api: _WebAddress = "https://api.3dbag.nl"


class Office(UserTable):
    """Who makes the site reports. `logo` is a path from the workspace."""

    name: str | None = Field(default=None, max_length=200)
    logo: str | None = None


class Settings(UserTable):
    source: str | None = None
    ten_minute_from: int | None = Field(default=None, ge=2012, le=2199)
    language: Literal["en", "nl"] = "en"
    office: Office = Office()
    defaults: Defaults = Defaults()
    services: Services = Services()
    stations: dict[int, StationSettings] = Field(default_factory=dict)

    @field_validator("stations", mode="before")
    @classmethod
    def _are_numbered(cls, stations: object) -> object:
        for key in stations if isinstance(stations, dict) else ():
            if not str(key).isdecimal():
                raise InputError(Phrase("fault.no-station-number", given=str(key)))
        return stations

    def of_station(self, number: int) -> StationSettings:
        """What the file says of this station, or the defaults."""
        return self.stations.get(number, StationSettings())


def read_settings(workspace: Workspace) -> Settings:
    """The workspace's settings, or the defaults if it has no file."""
    path = workspace.settings_file
    return read_toml(path, Settings) if path.exists() else Settings()


def language_of(workspace: Workspace) -> str:
    """The language of the reports: the one asked for, else the one in the settings."""
    return workspace.language or read_settings(workspace).language
