"""The refresh as a Prefect deployment that this program serves."""

import hashlib
import re
from typing import Any

from prefect.client.schemas.schedules import CronSchedule
from prefect.types.entrypoint import EntrypointType

from flows.refresh import refresh
from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace

TIME_ZONE = "Europe/Amsterdam"


def cron_schedule(expression: str) -> CronSchedule:
    """A cron expression as a schedule in Dutch time."""
    try:
        return CronSchedule(cron=expression, timezone=TIME_ZONE)
    except ValueError:
        raise InputError(
            f"'{expression}' is no cron expression. Give minute, hour, day, month and weekday "
            'in quotes: --cron "30 6 * * 1-5" is 06:30 on working days.'
        ) from None


def deployment_name(workspace: Workspace) -> str:
    """Its own for each workspace, or two on one server would take each other's runs."""
    digest = hashlib.sha256(bytes(workspace.root)).hexdigest()[:6]
    return f"{re.sub(r'[^A-Za-z0-9]+', '-', workspace.root.name)}-{digest}".lstrip("-")


def serve_refresh(workspace: Workspace, schedule: CronSchedule, parameters: dict[str, Any]) -> None:
    """Until interrupted. Each run is a new process, so nothing builds up over the years."""
    refresh.serve(
        deployment_name(workspace),
        schedules=[schedule],
        parameters=parameters,
        limit=1,
        print_starting_message=False,
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
