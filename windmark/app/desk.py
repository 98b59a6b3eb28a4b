"""What the page can ask for. Each method calls a job, and words its result for the browser."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import Any

from pipeline.buildings.site_wind import Surroundings
from pipeline.core.errors import WindmarkError
from pipeline.core.settings import read_settings
from pipeline.core.workspace import Workspace
from pipeline.geography.register.addresses import AmbiguousAddressError
from pipeline.geography.surroundings.finder import BuildingFinder
from pipeline.jobs import draft
from pipeline.jobs.lookup import lookup
from pipeline.records.boundaries import boundary_file
from pipeline.records.columns import STEPS
from pipeline.reporting.lookup.summary import credit
from pipeline.reporting.words import current_language, say
from windmark.app.answer import shown_answer
from windmark.app.entries import site_values
from windmark.app.map import country_map
from windmark.app.screening import Screener

_EXAMPLE = Path(__file__).with_name("example.toml")


class Desk:
    """Keeps what is slow to load between requests, for as long as the workspace stays the same."""

    def __init__(self, workspace: Workspace, buildings: Sequence[str] = ()) -> None:
        self.workspace = workspace
        self._finder = BuildingFinder(workspace, buildings)
        # Read now, so that a wrong --buildings ends the command.
        _ = self._finder.neighbourhood
        self._surroundings, self._stamps = Surroundings(workspace), self._changes()
        self.screener = Screener(self._finder)
        settings = read_settings(workspace)
        self.language = settings.language if "language" in settings.model_fields_set else ""
        self._assessing, self._looking_up = Lock(), Lock()
        # matplotlib is not safe across threads.
        self._drawing = Lock()

    def warm_up(self) -> None:
        """Answer the example once, so that the user's first answer finds the climate loaded."""
        with suppress(WindmarkError, OSError):
            self.answer(self.example()["values"])

    def answer(self, entries: dict[str, Any]) -> dict[str, Any]:
        """Page one of the report, with its drawings."""
        values = site_values(entries)
        with self._assessing:
            surroundings = self._current()
            # A look-up in the meantime puts another dict in its place, which must stay empty.
            surveys = surroundings.surveys
            assessment = draft.assess_draft(values, surroundings)
            if (place := assessment.place) and place.survey:
                surveys.clear()
                surveys[place.bag_id] = place.survey
            return shown_answer(assessment)

    def download(self, entries: dict[str, Any], ending: str) -> tuple[str, bytes]:
        """The name and content of the site file, the PDF or the workbook."""
        with self._drawing:
            values = site_values(entries)
            return draft.draft_file(values, ending, self._current(), current_language())

    def open(self, content: bytes, name: str) -> dict[str, Any]:
        """The values of a site file."""
        return {"values": draft.read_draft(content, name)}

    def example(self) -> dict[str, Any]:
        """The values of a made-up building."""
        values = draft.read_draft(_EXAMPLE.read_bytes(), _EXAMPLE.name)
        values["site"]["name"] = say("app.example.name")
        for part in (*values["walls"], *values["capacity"]["supports"]):
            for key in part.keys() & {"name", "wall"}:
                part[key] = say(f"app.example.{part[key]}")
        return {"values": values}

    def lookup(self, text: str) -> dict[str, Any]:
        """The values of a real building, or the addresses that the text could mean."""
        try:
            with self._looking_up:
                survey = lookup(text, self._finder).survey
        except AmbiguousAddressError as error:
            return {"candidates": [each.label for each in error.candidates]}
        # Without the lock, which the first answer holds while it works out the climate.
        self._surroundings.surveys = {}
        return {
            "values": draft.looked_up_draft(survey),
            "origins": {key: str(each) for key, each in draft.draft_origins(survey).items()},
            "note": say("app.found", credit=credit(survey)),
        }

    def country(self) -> str:
        """The map to pick a place on."""
        return country_map(self._current().geography)

    def _current(self) -> Surroundings:
        if (stamps := self._changes()) != self._stamps:
            self._surroundings, self._stamps = Surroundings(self.workspace), stamps
        return self._surroundings

    def _changes(self) -> list[int]:
        """When the records, the boundaries and the settings were last written."""
        paths = (
            *(self.workspace.processed / step for step in STEPS),
            *(boundary_file(self.workspace, kind) for kind in ("municipalities", "provinces")),
            self.workspace.settings_file,
        )
        return [path.stat().st_mtime_ns if path.exists() else 0 for path in paths]
