"""A refresh with nothing new, against a flow that does nothing at all.

Run with no arguments; it takes a few minutes, half of it for the first run that fills the store.
"""

import tempfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from statistics import median

from run import DATA, measure, run

ROUNDS = 3

EMPTY_FLOW = """
from importlib import import_module
from flows.runtime.prefect_session import configure_prefect
from flows.runtime.prefect_session import prefect_session

configure_prefect(quiet=True)
with prefect_session(lambda: import_module("prefect.flow_engine")):
    from prefect import flow

    flow(lambda: None, name="empty")()
"""


class Files(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *arguments: object) -> None:
        pass


def main() -> None:
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=DATA))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}/"
    with tempfile.TemporaryDirectory() as workspace:
        run(url, workspace)
        contenders = {
            "An empty flow": partial(measure, "-c", EMPTY_FLOW),
            "Nothing new, folder": partial(run, DATA, workspace),
            "Nothing new, server": partial(run, url, workspace),
        }
        rounds = [[contender() for contender in contenders.values()] for _ in range(ROUNDS)]
    start_s = median(costs[0].wall_s for costs in rounds)
    print(f"{'':22}{'Time (s)':>10}{'CPU (s)':>10}{'Beyond empty (s)':>18}{'Time / empty':>14}")
    for name, costs in zip(contenders, zip(*rounds, strict=True), strict=True):
        wall_s, cpu_s = median(c.wall_s for c in costs), median(c.cpu_s for c in costs)
        print(
            f"{name:22}{wall_s:10.1f}{cpu_s:10.1f}{wall_s - start_s:18.1f}{wall_s / start_s:14.2f}"
        )


if __name__ == "__main__":
    main()
