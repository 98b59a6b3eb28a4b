"""Where a refresh's station tasks run: in this program's threads, or on a Dask cluster."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flows.runtime.processes import MOST_PROCESSES
from pipeline import __version__
from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.workspace import Workspace

if TYPE_CHECKING:
    from prefect.task_runners import TaskRunner

_CONNECT_TIMEOUT_S = 10
_FIRST_WORKER_TIMEOUT_S = 60


def require_dask() -> None:
    """Refuse --dask where its extra is not installed."""
    from importlib.util import find_spec

    if find_spec("prefect_dask") is None:
        raise InputError("--dask needs the extra `dask`: install windmark as 'windmark[dask]'.")


@contextmanager
def task_runner(workspace: Workspace, dask_address: str | None) -> Iterator["TaskRunner[Any]"]:
    """Threads, or the cluster at `dask_address` once its workers prove fit."""
    runner: TaskRunner[Any]
    if dask_address is None:
        from prefect.task_runners import ThreadPoolTaskRunner

        # A thread for each process that analyses; also as many connections as a source gets.
        runner = ThreadPoolTaskRunner(MOST_PROCESSES)
    else:
        require_dask()
        from prefect_dask.task_runners import DaskTaskRunner

        _check_cluster(workspace, dask_address)
        runner = DaskTaskRunner(address=dask_address)
    with runner:
        yield runner


def _check_cluster(workspace: Workspace, address: str) -> None:
    """A worker with another folder or version would give wrong pages without any error."""
    from distributed import Client
    from prefect.settings import get_current_settings

    try:
        client: Any = Client(address, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except ValueError:
        raise InputError(f"'{address}' is no Dask address. Write it as tcp://HOST:PORT.") from None
    except OSError:
        raise WindmarkError(
            f"Cannot reach a Dask scheduler at {address}. Start it, or leave out --dask."
        ) from None
    token = workspace.root / "data" / f".{uuid.uuid4().hex}.part"
    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_TIMEOUT_S)
            token.touch()
            api_url = get_current_settings().api.url
            faults = client.run(fault_of_worker, token, __version__, api_url)
        except TimeoutError:
            raise WindmarkError(f"The Dask cluster at {address} has no workers.") from None
        except ImportError:
            raise WindmarkError(
                f"A Dask worker of {address} lacks windmark. Install it there, with the extra."
            ) from None
        finally:
            token.unlink(missing_ok=True)
    for worker, fault in faults.items():
        if fault:
            raise WindmarkError(f"The Dask worker {worker} {fault}")


def fault_of_worker(token: Path, version: str, api_url: str) -> str | None:
    """Runs on each worker."""
    from pipeline.records.sources.download import why_unreachable

    if version != __version__:
        return f"has windmark {__version__}, not {version}. Install the same version everywhere."
    if not token.exists():
        return f"does not see the workspace {token.parents[1]}. Share it under that same path."
    if why_unreachable(api_url):
        return f"cannot reach Prefect at {api_url}. Set PREFECT_API_URL to a server that it can."
    return None
