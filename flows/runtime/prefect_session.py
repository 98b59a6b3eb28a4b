"""Giving flows a Prefect server: the configured one, or else one of our own.

Prefect's own temporary server is not used. It migrates a shared database for longer than its
start-up time-out, prints tracebacks at exit, and stays behind when its parent is killed.
"""

import os
import re
import subprocess
import sys
import tempfile
import threading
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pipeline.core.errors import WindmarkError

SERVER_LOG = "server.log"

_NO_TELEMETRY = {"PREFECT_SERVER_ANALYTICS_ENABLED": "false", "DO_NOT_TRACK": "1"}
_START_TIMEOUT_S = 600
_STOP_TIMEOUT_S = 10
# Nobody can look at a temporary server, so it records nothing but the flow run itself.
_TEMPORARY = {
    "PREFECT_SERVER_UI_ENABLED": "false",
    "PREFECT_SERVER_DATABASE_MIGRATE_ON_START": "false",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",
}
_LASTING = {"PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED": "events,flow_runs"}


def configure_prefect(*, quiet: bool) -> None:
    """Call before Prefect is imported. `quiet` keeps its log off the terminal."""
    for name, value in _NO_TELEMETRY.items():
        os.environ.setdefault(name, value)
    if quiet and "PREFECT_LOGGING_LEVEL" not in os.environ:
        os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")


@contextmanager
def prefect_session(
    meanwhile: Callable[[], object] = lambda: None, home: Path | None = None
) -> Iterator[str | None]:
    """Yield the address of the server that was started, if one was.

    `meanwhile` is called while it starts. With `home` it has a scheduler and a UI, and keeps its
    history in that folder.
    """
    from prefect.settings import get_current_settings

    if get_current_settings().api.url:
        _check_configured_server()
        meanwhile()
        yield None
    else:
        with own_server(meanwhile, home) as api_url, directed_at(api_url, home is None):
            yield api_url.removesuffix("/api")


def _check_configured_server() -> None:
    from prefect.client.orchestration import get_client

    with get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            raise WindmarkError(
                f"Cannot reach the Prefect server at {client.api_url}: {error}. "
                "Start it, or unset PREFECT_API_URL to work without one."
            )


@contextmanager
def own_server(
    meanwhile: Callable[[], object] = lambda: None, home: Path | None = None
) -> Iterator[str]:
    """Run a server for as long as the context lasts, and yield its API's address."""
    with tempfile.TemporaryDirectory(prefix="windmark-", ignore_cleanup_errors=True) as scratch:
        folder = home or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        environment = {
            name: value
            for name, value in os.environ.items()
            if not (name.startswith("PREFECT_") and "DATABASE" in name)
        }
        environment |= _LASTING if home else _TEMPORARY
        environment |= {
            "PREFECT_HOME": str(folder),
            "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
            "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING",
        }
        if home and not any(name.endswith("UI_STATIC_DIRECTORY") for name in environment):
            # Prefect copies its page into its own package, which may be read-only.
            environment["PREFECT_UI_STATIC_DIRECTORY"] = str(home / "ui")
        script = Path(__file__).with_name("local_server.py")
        log = folder / SERVER_LOG
        with log.open("w") as errors:
            server = subprocess.Popen(
                [sys.executable, "-P", script, "lasting" if home else "temporary"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                cwd=folder,
                env=environment,
                text=True,
            )
        try:
            meanwhile()
            yield _await_address(server, log, home)
        finally:
            if home:
                # Closing its input asks it to stop in good order.
                with suppress(subprocess.TimeoutExpired):
                    server.communicate(timeout=_STOP_TIMEOUT_S)
            with server:
                server.kill()


def _await_address(server: "subprocess.Popen[str]", log: Path, home: Path | None) -> str:
    assert server.stdout is not None
    watchdog = threading.Timer(_START_TIMEOUT_S, server.kill)
    watchdog.start()
    try:
        api_url = server.stdout.readline().strip()
    finally:
        watchdog.cancel()
    if not api_url:
        errors = re.findall(
            r"^[\w.]*(?:Error|Exception): .*", log.read_text(errors="replace"), re.M
        )
        said = errors[-1].rstrip(".") if errors else "it gave no reason"
        afresh = f"Delete {home}, which holds only the history of runs, or set" if home else "Set"
        raise WindmarkError(
            f"Prefect's server did not start: {said}. "
            f"{afresh} PREFECT_API_URL to use one that is running."
        )
    return api_url


@contextmanager
def directed_at(api_url: str, temporary: bool) -> Iterator[None]:
    """Send the block's flow runs to this server; a temporary one gets no logs or events."""
    from prefect.events.clients import NullEventsClient
    from prefect.events.worker import EventsWorker
    from prefect.settings import PREFECT_API_URL, PREFECT_LOGGING_TO_API_ENABLED, temporary_settings

    exempt_loopback_from_proxy()
    if temporary:
        EventsWorker.set_client_override(NullEventsClient)
    try:
        with temporary_settings(
            {PREFECT_API_URL: api_url, PREFECT_LOGGING_TO_API_ENABLED: not temporary}
        ):
            yield
    finally:
        EventsWorker.set_client_override(None)


def exempt_loopback_from_proxy() -> None:
    """An office's proxy cannot reach this machine's loopback, and downloads still need it.

    On Windows and macOS any proxy variable, no_proxy too, hides the proxy in the system's
    settings. So that one is first copied to the environment.
    """
    proxies = urllib.request.getproxies()
    exempt = proxies.pop("no", "")
    if not proxies or exempt == "*" or "127.0.0.1" in exempt.split(","):
        return
    if not urllib.request.getproxies_environment():
        os.environ.update({f"{scheme}_proxy": address for scheme, address in proxies.items()})
    os.environ["no_proxy"] = ",".join(filter(None, (exempt, "127.0.0.1")))
