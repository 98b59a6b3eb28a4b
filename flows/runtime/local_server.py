"""A Prefect server on loopback that lives exactly as long as the program that started it.

Run as a script by `prefect_session`. It prints its API's address when it is ready, and stops
when its standard input closes, which the system also sees to if that program is killed.
"""

import asyncio
import gc
import os
import signal
import socket
import sys
import threading
import traceback

_SHUTDOWN_S = 5


async def _create_tables() -> None:
    """An empty database needs the last schema only, not the migrations that led to it."""
    from prefect.server.database import provide_database_interface
    from sqlalchemy.schema import CreateIndex, CreateTable

    database = provide_database_interface()
    async with (await database.engine()).begin() as connection:
        # Not `create_all`, which trips over an index that Prefect declares twice.
        for table in database.Base.metadata.tables.values():
            await connection.execute(CreateTable(table))
            for index in table.indexes:
                if index.unique:
                    await connection.execute(CreateIndex(index, if_not_exists=True))


def _serve(temporary: bool) -> None:
    listener = socket.create_server(("127.0.0.1", 0))
    origin = f"http://127.0.0.1:{listener.getsockname()[1]}"
    os.environ["PREFECT_SERVER_UI_API_URL"] = f"{origin}/api"
    # By default Prefect takes orders from any web page that is open on this machine.
    os.environ["PREFECT_SERVER_CORS_ALLOWED_ORIGINS"] = origin

    gc.disable()  # Start-up makes little garbage, and looking for it takes a quarter of the time.
    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=temporary, final=True)
    server = uvicorn.Server(uvicorn.Config(app, lifespan="on", log_level="error"))
    gc.freeze()
    gc.enable()

    async def run() -> None:
        if temporary:
            await _create_tables()
        await server.serve([listener])

    # Outside the main thread uvicorn leaves the signals alone.
    thread = threading.Thread(target=lambda: asyncio.run(run()), daemon=True)
    thread.start()
    while not server.started:
        thread.join(0.02)
        if not thread.is_alive():
            return
    print(f"{origin}/api", flush=True)
    sys.stdin.read()
    server.should_exit = True
    thread.join(0 if temporary else _SHUTDOWN_S)


if __name__ == "__main__":
    # Ctrl-C reaches the whole group, but an interrupted flow still has to report its end.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    try:
        _serve(temporary=sys.argv[1] == "temporary")
    except Exception:
        traceback.print_exc()
    # The database driver's threads would keep an ordinary exit waiting.
    os._exit(0)
