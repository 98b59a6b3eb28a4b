"""The page's addresses. Each reads a request, has the desk do the work, and sends the result."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import Body, FastAPI, Query, Request
from fastapi.encoders import jsonable_encoder
from fastapi.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.concurrency import run_in_threadpool

from pipeline import __version__
from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.faults import FaultyInputError
from pipeline.core.workspace import LANGUAGES
from pipeline.reporting.words import ENGLISH, current_language, speaking
from windmark.app import guards, screening
from windmark.app.desk import Desk
from windmark.app.entries import shown_fault
from windmark.app.form import described, site_form
from windmark.app.pages import render
from windmark.app.shelf import MEDIA_TYPES, report_files, shelves

_STATIC = Path(__file__).with_name("static")
# Not from the system's own table, which on Windows can call a script plain text.
_TYPES = MEDIA_TYPES | {".js": "text/javascript", ".css": "text/css", ".toml": "application/toml"}

Entries = Annotated[dict[str, Any], Body()]
FileName = Annotated[str, Query(max_length=255)]


def page_routes(desk: Desk) -> FastAPI:
    """The whole page but for its guards."""
    routes = FastAPI(openapi_url=None, telemetry={"auto_configure": False})
    routes.state.language = desk.language
    static = {path.name: path for path in _STATIC.iterdir()}
    one_answer = asyncio.Lock()

    @routes.get("/")
    async def page(request: Request) -> Response:
        return await _reply(request, _frame)

    @routes.get("/static/{name}")
    def static_file(name: str) -> Response:
        return _file(static.get(name))

    @routes.get("/reports/{name:path}")
    def report(name: str) -> Response:
        response = _file(report_files(desk.workspace).get(name))
        # A browser will not show a PDF inside a sandbox.
        if not name.endswith(".pdf"):
            response.headers["content-security-policy"] = guards.REPORT_POLICY
        return response

    @routes.get("/api/reports")
    async def reports(request: Request) -> Response:
        folder = desk.workspace.reports
        return await _reply(
            request, lambda: render("reports.html", shelves=shelves(desk.workspace), folder=folder)
        )

    @routes.get("/api/form")
    async def form(request: Request) -> Response:
        return await _reply(request, lambda: described(site_form()))

    @routes.get("/api/map")
    async def country(request: Request) -> Response:
        return await _reply(request, desk.country)

    @routes.get("/api/example")
    async def example(request: Request) -> Response:
        return await _reply(request, desk.example)

    @routes.post("/api/answer")
    async def answer(request: Request, entries: Entries) -> Response:
        async with one_answer:
            # While this one waited its turn, the user may have typed on.
            if await request.is_disconnected():
                return Response(status_code=204)
            return await _reply(request, lambda: desk.answer(entries))

    @routes.post("/api/download/{kind}")
    async def download(
        request: Request, kind: Literal["pdf", "xlsx", "toml"], entries: Entries
    ) -> Response:
        def attachment() -> Response:
            name, content = desk.download(entries, f".{kind}")
            headers = {"content-disposition": f'attachment; filename="{name}"'}
            return Response(content, headers=headers, media_type=_TYPES[f".{kind}"])

        return await _reply(request, attachment)

    @routes.post("/api/open")
    async def open_site_file(request: Request, name: FileName) -> Response:
        content = await request.body()
        return await _reply(request, lambda: desk.open(content, name))

    @routes.post("/api/lookup")
    async def lookup(request: Request, text: Annotated[str, Body(embed=True)]) -> Response:
        return await _reply(request, lambda: desk.lookup(text))

    @routes.post(guards.SPREADSHEET_ROUTE)
    async def screen(request: Request, name: FileName, added: int) -> Response:
        content = await request.body()
        return await _reply(request, lambda: desk.screener.rank(content, name, added))

    @routes.get("/api/progress")
    async def progress(request: Request) -> Response:
        return await _reply(request, desk.screener.progress)

    @routes.get("/api/example.csv")
    async def example_list(request: Request) -> Response:
        return await _reply(
            request, lambda: Response(screening.example_csv(), media_type="text/csv")
        )

    return routes


def _frame() -> str:
    return render(
        "page.html",
        version=__version__,
        language=current_language(),
        languages=LANGUAGES,
        limits=(guards.LARGEST_REQUEST_BYTES, guards.LARGEST_SPREADSHEET_BYTES),
        endings=screening.ENDINGS,
        example_list=screening.example_list(),
    )


async def _reply(request: Request, work: Callable[[], object]) -> Response:
    """Do the work off the event loop. Text is HTML, other data is JSON, and so is a failure."""

    def reply() -> Response:
        with speaking(_language(request)):
            try:
                result = work()
            except FaultyInputError as error:
                faults = list(map(shown_fault, error.faults))
                return JSONResponse({"error": faults[0]["text"], "faults": faults}, 422)
            except (WindmarkError, OSError) as error:
                status = 422 if isinstance(error, InputError) else 503
                return JSONResponse({"error": str(error)}, status)
        if isinstance(result, Response):
            return result
        return (
            HTMLResponse(result)
            if isinstance(result, str)
            else JSONResponse(jsonable_encoder(result))
        )

    return await run_in_threadpool(reply)


def _language(request: Request) -> str:
    """The one that was chosen, else that of the settings, else the browser's."""
    accepted = [each.strip()[:2] for each in request.headers.get("accept-language", "").split(",")]
    wanted = [request.query_params.get("language", ""), request.app.state.language, *accepted]
    return next((each for each in wanted if each in LANGUAGES), ENGLISH)


def _file(path: Path | None) -> Response:
    # Read whole, so that no file is held open while a refresh replaces it.
    with suppress(OSError):
        if path:
            return Response(path.read_bytes(), media_type=_TYPES[path.suffix])
    return PlainTextResponse("There is no such file.", 404)
