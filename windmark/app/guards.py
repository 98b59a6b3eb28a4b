"""What keeps other sites and other machines out of one user's local page."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
LARGEST_SPREADSHEET_BYTES = 20_000_000
LARGEST_REQUEST_BYTES = 1_000_000
SPREADSHEET_ROUTE = "/api/screen"

PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "frame-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
)
# A report carries its own style and script. The sandbox keeps that script from the page's routes.
REPORT_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; "
    "form-action 'none'; base-uri 'none'; frame-ancestors 'self'; "
    "sandbox allow-scripts allow-downloads"
)
_HEADERS = {
    "content-security-policy": PAGE_POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-store",
}


class LocalOnly:
    """Refuses a request that is not the page's own or is too large, before any of it is read."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        # A browser leaves out the default port.
        self.hosts = {f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        await (self._refusal(scope) or self.app)(scope, receive, with_headers)

    def _refusal(self, scope: Scope) -> PlainTextResponse | None:
        headers, reads = Headers(scope=scope), scope["method"] in ("GET", "HEAD")
        if (host := headers.get("host")) not in self.hosts:
            return PlainTextResponse("This page answers only at its own address.", 421)
        # A link may lead here from anywhere, but no other page may fetch or send anything.
        is_followed_link = reads and headers.get("sec-fetch-mode") == "navigate"
        is_own = headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        origin = f"http://{host}"
        if headers.get("origin", origin) != origin or not (is_own or is_followed_link):
            return PlainTextResponse("This page answers no other site.", 403)
        if reads:
            return None
        if "transfer-encoding" in headers:
            return PlainTextResponse("State the length of the request.", 411)
        is_spreadsheet = scope["path"] == SPREADSHEET_ROUTE
        most = LARGEST_SPREADSHEET_BYTES if is_spreadsheet else LARGEST_REQUEST_BYTES
        if int(headers.get("content-length", 0)) > most:
            return PlainTextResponse(f"Send at most {most // 1_000_000} MB.", 413)
        return None
