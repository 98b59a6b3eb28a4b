"""A stand-in for KNMI's server on loopback, which can be told to misbehave."""

import contextlib
import hashlib
import socket
import threading
import zipfile
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

WEB_PAGE = b"<!DOCTYPE html>\n<html><body>Onderhoud</body></html>"


class Mirror(ThreadingHTTPServer):
    """Serves a folder. `faults` maps a file's name to what its next requests get, in turn."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), Handler)
        self.folder = Path(folder)
        self.url = f"http://127.0.0.1:{self.server_port}/"
        self.faults = {}
        self.log = []
        self.forbidding = False
        self.validator = "ETag"
        self.closing = threading.Event()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """A client that gives up or is killed is part of the tests."""

    def always(self, name, fault):
        self.faults[name] = [fault] * 100

    def answered(self, status):
        return [name for name, answer in self.log if answer == status]


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *arguments):
        pass

    def do_HEAD(self):
        self.send(403)

    def do_GET(self):
        path = self.server.folder / self.path.lstrip("/")
        faults = self.server.faults.get(path.name)
        if self.server.forbidding:
            self.send(403)
        elif faults:
            self.misbehave(faults.pop(0), path)
        elif not path.is_file():
            self.send(404)
        else:
            content = path.read_bytes()
            if self.server.validator == "ETag":
                version, asked = f'"{hashlib.md5(content).hexdigest()}"', "If-None-Match"
            else:
                version, asked = formatdate(path.stat().st_mtime, usegmt=True), "If-Modified-Since"
            if self.headers[asked] == version:
                self.send(304)
            else:
                self.send(200, content, {self.server.validator: version})

    def misbehave(self, fault, path):
        if isinstance(fault, int):
            self.send(fault)
        elif isinstance(fault, tuple):
            self.send(fault[0], headers=fault[1])
        elif isinstance(fault, bytes):
            self.send(200, fault, {"ETag": '"faulty"'})
        else:
            content = path.read_bytes()
            self.send(200, content[: len(content) // 2], {"Content-Length": len(content)})
            if fault == "stall":
                self.server.closing.wait(30)
            self.close_connection = True

    def send(self, status, content=b"", headers=None):
        if self.command == "GET":
            self.server.log.append((self.path.rpartition("/")[2], status))
        self.send_response(status)
        for name, value in ({"Content-Length": len(content)} | (headers or {})).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(content)


@contextlib.contextmanager
def refusing_port():
    """A loopback port that is ours, and on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def rewrite(path, change):
    """Apply `change` to the text in one of KNMI's zips."""
    with zipfile.ZipFile(path) as archive:
        (name,) = archive.namelist()
        text = archive.read(name).decode()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, change(text))


def without_rows(text):
    return "".join(line for line in text.splitlines(keepends=True) if line.startswith("#"))


def with_storm(day, tenths):
    """A change for `rewrite` that gives one day of a simulated daily file a storm."""

    def change(text):
        before, found, rest = text.partition(f",{day},")
        assert found
        cells = (270, tenths - 60, tenths, 12, tenths + 100, 12)
        row = ",".join(f"{cell:>5}" for cell in cells)
        return before + found + row + rest[rest.index("\n") :]

    return change
