"""The `app` command."""

from typing import Annotated

import typer

from pipeline.core.workspace import Workspace
from windmark.cli.common import WorkspaceOption, examples
from windmark.cli.lookup import BuildingsOption

app = typer.Typer()


@app.command(
    "app",
    epilog=examples(
        "windmark app",
        "windmark app --port 8080 --no-browser",
        "windmark app --buildings tiles/",
    ),
)
def serve_page(
    port: Annotated[
        int | None,
        typer.Option(
            min=0, max=65535, metavar="N", help="Default: 8740, or any free one if that is taken."
        ),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the page's address.")
    ] = False,
    buildings: BuildingsOption = None,
    workspace: WorkspaceOption = None,
) -> None:
    """Open the page: from an address to a report, with the verdict as you type.

    It runs on this machine alone, until you press Ctrl+C.
    """
    import webbrowser
    from threading import Thread

    from windmark.app.server import PageServer

    server = PageServer(Workspace.locate(workspace), buildings or (), port)
    print(f"windmark is at {server.address}. Press Ctrl+C to stop.", flush=True)
    if not no_browser:
        # Some browsers do not return until they are closed.
        Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    server.run()
