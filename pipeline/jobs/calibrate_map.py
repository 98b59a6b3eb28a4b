"""The wind-area map and any proposals against the records, with the report of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pipeline.climate.calibration.proposal import Proposal, read_proposal
from pipeline.climate.calibration.survey import Calibration, calibrate_network
from pipeline.climate.regional.network import load_network
from pipeline.core.errors import InputError
from pipeline.core.files import finishing_results
from pipeline.core.settings import language_of
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.reporting.words import speaking

# The confidence that is customary for a characteristic value estimated from data.
DEFAULT_TARGET = 0.75


@dataclass(frozen=True)
class MapReport:
    """The page comes first among the `files`."""

    calibration: Calibration
    files: list[Path]

    @property
    def summary(self) -> dict[str, Any]:
        """What `windmark map --json` prints."""
        from pipeline.reporting.map.export import summary

        return summary(self.calibration, self.files)


def report_map(workspace: Workspace, paths: Iterable[Path], target: float | None) -> MapReport:
    """Score the current map and the proposal in each file, and write reports/map/.

    `target` is the safety that the best speeds and strip width must reach; None for the default.
    """
    target = DEFAULT_TARGET if target is None else target
    if not 0.5 <= target <= 0.99:
        raise InputError(f"The target is a probability from 0.5 to 0.99, not {target:g}.")
    proposals: dict[str, Proposal] = {}
    for path in paths:
        proposal = read_proposal(path)
        if proposals.setdefault(proposal.name, proposal) is not proposal:
            raise InputError(f"{path}: name: another proposal is '{proposal.name}'. Rename one.")
    network, geography = load_network(workspace), Geography.load(workspace)
    calibration = calibrate_network(network, geography, list(proposals.values()), target)
    # Only now, so that bad input is refused without loading matplotlib.
    from pipeline.reporting.map.report import write_map_report

    with speaking(language_of(workspace)), finishing_results():
        return MapReport(calibration, write_map_report(calibration, workspace))
