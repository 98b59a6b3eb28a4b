"""The refresh as a Prefect deployment that this program serves."""

import asyncio
import hashlib
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from prefect import aserve
from prefect.schedules import Cron, Schedule
from prefect.types.entrypoint import EntrypointType

from flows.refresh import refresh
from flows.runtime.health import lasting_fault
from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.workspace import Workspace

TIME_ZONE = "Europe/Amsterdam"

_STOP_TIMEOUT_S = 30


def cron_schedule(expression: str) -> Schedule:
    """A cron expression as a schedule in Dutch time."""
    try:
        return Cron(expression, timezone=TIME_ZONE)
    except ValueError:
        raise InputError(
            f"'{expression}' is no cron expression. Give minute, hour, day, month and weekday "
            'in quotes: --cron "30 6 * * 1-5" is 06:30 on working days.'
        ) from None


def deployment_name(workspace: Workspace) -> str:
    """Its own for each workspace, or two on one server would take each other's runs."""
    digest = hashlib.sha256(bytes(workspace.root)).hexdigest()[:6]
    return f"{re.sub(r'[^A-Za-z0-9]+', '-', workspace.root.name)}-{digest}".lstrip("-")


def serve_refresh(
    workspace: Workspace, schedule: Schedule, parameters: dict[str, Any], log: Path | None
) -> None:
    """Until interrupted, or until Prefect is unwell. `log` is that of its server, if known.

    Each run is a new process, so nothing builds up over the years.
    """
    with suppress(KeyboardInterrupt, asyncio.CancelledError):
        fault = asyncio.run(_serve_until_fault(deployment_name(workspace), schedule, parameters))
        if fault:
            where = f"Its log is {log}" if log else "Look in that server's log"
            raise WindmarkError(f"{fault}, so no refresh would run. {where}.")


async def _serve_until_fault(
    name: str, schedule: Schedule, parameters: dict[str, Any]
) -> str | None:
    deployment = await refresh.ato_deployment(
        name,
        schedules=[schedule],
        parameters=parameters,
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    serving = asyncio.create_task(aserve(deployment, limit=1, print_starting_message=False))
    watching = asyncio.create_task(lasting_fault(f"{refresh.name}/{name}", schedule))
    try:
        await asyncio.wait((serving, watching), return_when=asyncio.FIRST_COMPLETED)
    finally:
        watching.cancel()
        serving.cancel()
        await asyncio.wait((serving, watching), timeout=_STOP_TIMEOUT_S)
    error = serving.exception() if serving.done() and not serving.cancelled() else None
    if not watching.cancelled():
        return watching.result()
    return f"Prefect's runner stopped ({type(error).__name__}: {error})" if error else None
