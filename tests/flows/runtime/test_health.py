"""`serve` against a temporary server, which has no scheduler, and against one that is gone."""

import asyncio
import inspect

import pytest

from flows.runtime import health
from flows.runtime.prefect_session import directed_at
from flows.runtime.schedule import cron_schedule
from tests.mirror import refusing_port


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(health, "PAUSE_S", 0.3)
    monkeypatch.setattr(health, "MOST_FAULTS", 3)


def test_serve_fails_when_no_runs_are_planned(cli, prefect_api, network, empty):
    outcome = cli("serve", *network.arguments(empty))
    assert outcome.code == 1
    assert "Error: Prefect's scheduler plans no runs, so no refresh would run." in outcome.err


def test_a_server_that_is_gone_is_a_fault(monkeypatch):
    monkeypatch.setattr(health, "_ANSWER_TIMEOUT_S", 0.3)
    with refusing_port() as port, directed_at(f"http://127.0.0.1:{port}/api", temporary=True):
        fault = asyncio.run(health.lasting_fault("a/b", cron_schedule("0 12 * * *")))
    assert fault == "Prefect's server does not answer"


def test_a_yearly_schedule_need_have_no_run_planned():
    from datetime import UTC, datetime

    yearly = cron_schedule("0 12 1 7 *")
    due = [asyncio.run(health._is_due(yearly, datetime(2025, m, 15, tzinfo=UTC))) for m in (1, 6)]
    assert due == [False, True]


def test_prefect_still_has_the_inner_parts_for_which_it_offers_no_public_way():
    from prefect.events.clients import EventsClient, NullEventsClient
    from prefect.events.worker import EventsWorker
    from prefect.server.api.server import create_app
    from prefect.server.database import provide_database_interface

    assert {"ephemeral", "final"} <= set(inspect.signature(create_app).parameters)
    assert "client_type" in inspect.signature(EventsWorker.set_client_override).parameters
    assert issubclass(NullEventsClient, EventsClient)
    assert "flow_run" in provide_database_interface().Base.metadata.tables
