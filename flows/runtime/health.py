"""Noticing that a served refresh will not run, which Prefect itself only writes in its log."""

import asyncio
from datetime import UTC, datetime, timedelta
from uuid import UUID

import httpx
from prefect import get_client
from prefect.client.orchestration import PrefectClient
from prefect.client.schemas.filters import DeploymentFilter, FlowRunFilter
from prefect.exceptions import ObjectNotFound
from prefect.schedules import Schedule

PAUSE_S = 15.0
MOST_FAULTS = 10
"""In a row. Prefect's scheduler looks once a minute, and a restart of the server may pass."""

_ANSWER_TIMEOUT_S = 30
_LATE_AFTER = timedelta(minutes=5)
_PLANNED_AHEAD = timedelta(days=35)


async def lasting_fault(name: str, schedule: Schedule) -> str:
    """Watch the deployment of this name, and return what is wrong once that has lasted."""
    faults = 0
    while True:
        await asyncio.sleep(PAUSE_S)
        try:
            async with asyncio.timeout(_ANSWER_TIMEOUT_S), get_client() as client:
                fault = await _fault(client, name, schedule)
        except ObjectNotFound:
            fault = "Prefect's server no longer has the deployment"
        except httpx.HTTPStatusError as error:
            fault = f"Prefect's server answers {error.response.status_code}"
        except (httpx.HTTPError, TimeoutError):
            fault = "Prefect's server does not answer"
        faults = faults + 1 if fault else 0
        if fault and faults >= MOST_FAULTS:
            return fault


async def _fault(client: PrefectClient, name: str, schedule: Schedule) -> str | None:
    deployment = await client.read_deployment_by_name(name)
    if deployment.paused or not any(each.active for each in deployment.schedules):
        return None
    now = datetime.now(UTC)
    planned = await _start_times(client, deployment.id, "SCHEDULED")
    if not planned and await _is_due(schedule, now):
        return "Prefect's scheduler plans no runs"
    is_late = bool(planned) and min(planned) < now - _LATE_AFTER
    if is_late and not await _start_times(client, deployment.id, "PENDING", "RUNNING"):
        return "Prefect does not start the runs that are due"
    return None


async def _start_times(client: PrefectClient, deployment: UUID, *states: str) -> list[datetime]:
    runs = await client.read_flow_runs(
        deployment_filter=DeploymentFilter.model_validate({"id": {"any_": [deployment]}}),
        flow_run_filter=FlowRunFilter.model_validate({"state": {"type": {"any_": states}}}),
    )
    return [run.expected_start_time for run in runs if run.expected_start_time]


async def _is_due(schedule: Schedule, now: datetime) -> bool:
    """Prefect plans only so far ahead, and a schedule may be yearly."""
    from prefect.server.schemas.schedules import CronSchedule

    cron = CronSchedule(cron=schedule.cron, timezone=schedule.timezone)
    return bool(await cron.get_dates(n=1, start=now, end=now + _PLANNED_AHEAD))
