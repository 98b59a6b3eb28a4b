import os
import time
from email.utils import formatdate
from types import SimpleNamespace

import pytest

from pipeline.core.errors import WindmarkError
from pipeline.records.knmi.simulation import DEMO_STATIONS, simulate
from pipeline.records.sources import download as module
from pipeline.records.sources.download import DownloadError, NoFile, download, why_unreachable
from tests.mirror import WEB_PAGE, Mirror, refusing_port

NAME = "etmgeg_901.zip"


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    clock = SimpleNamespace(sleep=taken.append, monotonic=time.monotonic)
    monkeypatch.setattr(module, "time", clock)
    return taken


@pytest.fixture
def file(tmp_path):
    return simulate(tmp_path, DEMO_STATIONS[:1], years=(2020, 2020), hourly_from_year=None)[0]


@pytest.fixture
def mirror(file, pauses):
    with Mirror(file.parent) as server:
        yield server


@pytest.mark.parametrize("validator", ["ETag", "Last-Modified"])
def test_a_file_is_sent_again_only_when_it_has_changed(mirror, file, validator):
    mirror.validator = validator
    os.utime(file, (1e9, 1e9))
    first = download(mirror.url + NAME)
    assert first.content == file.read_bytes()
    assert download(mirror.url + NAME, first.conditions) is NoFile.UNCHANGED
    file.write_bytes(first.content + b"\0")
    assert download(mirror.url + NAME, first.conditions).content == first.content + b"\0"


def test_a_date_as_young_as_the_answer_is_not_trusted(mirror, file):
    mirror.validator = "Last-Modified"
    os.utime(file, (time.time() + 5,) * 2)
    assert download(mirror.url + NAME).conditions == {}


@pytest.mark.parametrize("status", [403, 404, 410])
def test_a_file_that_is_not_there_is_asked_for_once(mirror, status):
    mirror.always(NAME, status)
    assert download(mirror.url + NAME) is (NoFile.FORBIDDEN if status == 403 else NoFile.ABSENT)
    assert len(mirror.log) == 1


PASSING_FAULTS = [
    (429, "answered 429 Too Many Requests"),
    (500, "answered 500 Internal Server Error"),
    (503, "answered 503"),
    ("cut", "cut short"),
    (b"PK\x03\x04 with a length that fits", "cut short, or is no zip"),
    (b"", "cut short, or is no zip"),
    (WEB_PAGE, "a web page instead of the file"),
]


@pytest.mark.parametrize(("fault", "cause"), PASSING_FAULTS)
def test_a_fault_is_tried_three_times_and_then_named(mirror, file, pauses, fault, cause):
    mirror.faults[NAME] = [fault] * 2
    assert download(mirror.url + NAME).content == file.read_bytes()
    assert pauses == [1, 4]
    mirror.faults[NAME] = [fault] * 3
    with pytest.raises(DownloadError, match=f"{cause}.*3 tries"):
        download(mirror.url + NAME)


def test_a_stall_ends_at_the_time_out(mirror, monkeypatch):
    monkeypatch.setattr(module, "SILENCE_TIMEOUT_S", 0.1)
    mirror.always(NAME, "stall")
    with pytest.raises(DownloadError, match=r"silent for 0\.1 s"):
        download(mirror.url + NAME)


def test_a_refusal_that_will_not_pass_is_not_repeated(mirror, pauses):
    mirror.always(NAME, 401)
    with pytest.raises(DownloadError, match="401 Unauthorized"):
        download(mirror.url + NAME)
    assert pauses == []


@pytest.mark.parametrize(("asked", "waited_s"), [("7", 7), ("86400", 60), ("soon", 1), (30, 30)])
def test_retry_after_is_obeyed_within_reason(mirror, pauses, asked, waited_s):
    header = asked if isinstance(asked, str) else formatdate(time.time() + asked, usegmt=True)
    mirror.faults[NAME] = [(429, {"Retry-After": header})]
    download(mirror.url + NAME)
    assert pauses == [pytest.approx(waited_s, abs=0 if asked == header else 5)]


def test_a_redirect_is_followed(mirror, file):
    mirror.faults["moved.zip"] = [(302, {"Location": f"/{NAME}"})]
    assert download(mirror.url + "moved.zip").content == file.read_bytes()


@pytest.mark.parametrize(
    ("limit", "value", "cause"), [("MAX_FILE_BYTES", 100, "larger"), ("FILE_TIMEOUT_S", -1, "took")]
)
def test_a_download_without_end_is_broken_off(mirror, monkeypatch, limit, value, cause):
    monkeypatch.setattr(module, limit, value)
    with pytest.raises(DownloadError, match=cause):
        download(mirror.url + NAME)


def test_any_answer_shows_that_a_server_is_there(mirror):
    assert why_unreachable(mirror.url) is None
    with refusing_port() as port:
        assert why_unreachable(f"http://127.0.0.1:{port}/")


@pytest.mark.parametrize(
    ("name", "value"), [("SSL_CERT_FILE", "missing.pem"), ("ALL_PROXY", "gopher://127.0.0.1")]
)
def test_a_faulty_network_setting_is_named(monkeypatch, name, value):
    for exempting in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(exempting, raising=False)
    monkeypatch.setenv(name, value)
    with pytest.raises(WindmarkError, match=f"Cannot set up downloads.*{name}"):
        module._client.__wrapped__()
