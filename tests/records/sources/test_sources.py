"""Nothing here sends a request: a source only says what there is to fetch."""

from datetime import date

import pytest

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.records.boundaries import BOUNDARY_URLS, boundary_file
from pipeline.records.sources.origins import (
    KNMI_URL,
    Folder,
    Server,
    choose_stations,
    locate_source,
)

MIRROR = "http://127.0.0.1:1/knmi/"


@pytest.fixture
def workspace(tmp_path):
    (tmp_path / "office").mkdir()
    return Workspace(tmp_path / "office")


@pytest.fixture
def folder(tmp_path):
    names = ("a/etmgeg_260.zip", "b/uurgeg_260_2011-2020.zip", "etmgeg_901 (1).zip", "export.txt")
    for name in (*names, "notes.pdf"):
        path = tmp_path / "files" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    return Folder(tmp_path / "files")


def test_the_option_goes_before_the_settings_and_those_before_knmi(workspace, folder):
    assert locate_source(workspace, None) == Server(KNMI_URL)
    workspace.settings_file.write_text('source = "../files"')
    assert locate_source(workspace, None) == folder
    assert locate_source(workspace, MIRROR.rstrip("/")) == Server(MIRROR)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("no/such/folder", "does not exist"),
        ("ftp://127.0.0.1/knmi", "Cannot use"),
        ("http://", "Cannot use"),
        ("http://127.0.0.1/?page=1", "Cannot use"),
        ("http://127.0.0.1:port/", "no valid address"),
    ],
)
def test_a_faulty_source_never_falls_back_on_knmi(workspace, text, cause):
    with pytest.raises(InputError, match=cause):
        locate_source(workspace, text)


def test_a_password_is_used_but_not_shown(workspace):
    source = locate_source(workspace, "http://office:secret@127.0.0.1:1/knmi")
    assert str(source) == MIRROR
    assert "office:secret@" in source.address


def test_a_server_is_asked_for_the_daily_file_and_every_decade(workspace):
    urls = Server(MIRROR).batches(workspace, [240])[0].urls
    assert urls[0] == MIRROR + "daggegevens/etmgeg_240.zip"
    assert urls[-1] == MIRROR + "uurgegevens/uurgeg_240_1951-1960.zip"
    assert MIRROR + "uurgegevens/uurgeg_240_2021-2030.zip" in urls
    first, last = map(int, urls[1][-13:-4].split("-"))
    assert first <= date.today().year <= last


def test_only_the_default_source_reaches_out_for_boundaries(workspace, folder):
    assert Server(KNMI_URL).batches(workspace)[-1].urls == tuple(BOUNDARY_URLS.values())
    urls = [url for batch in Server(MIRROR).batches(workspace) for url in batch.urls]
    assert MIRROR + "boundaries/gemeente_2025.geojson" in urls
    assert all(url.startswith(MIRROR) for url in urls)
    assert not any(batch.urls for batch in folder.batches(workspace))


def test_boundaries_that_are_kept_are_not_fetched_again(workspace):
    for kind in ("municipalities", "provinces"):
        boundary_file(workspace, kind).parent.mkdir(parents=True, exist_ok=True)
        boundary_file(workspace, kind).touch()
    assert Server(KNMI_URL).batches(workspace)[-1].urls == ()


def test_a_folder_is_grouped_by_the_station_in_each_name(workspace, folder):
    def names(only=()):
        return {b.station: [p.name for p in b.paths] for b in folder.batches(workspace, only)}

    assert names() == {
        260: ["etmgeg_260.zip", "uurgeg_260_2011-2020.zip"],
        901: ["etmgeg_901 (1).zip"],
        None: ["export.txt"],
    }
    assert set(names([901])) == {901, None}


def test_stations_are_chosen_by_number_or_name_before_any_is_stored(workspace, folder):
    assert choose_stations(workspace, folder, ["901", "de bilt", "260"]) == [260, 901]
    assert choose_stations(workspace, Server(MIRROR), ["Schiphol", "399"]) == [240, 399]
    with pytest.raises(InputError, match="Unknown station '399'"):
        choose_stations(workspace, folder, ["399"])
    with pytest.raises(InputError, match="Did you mean 'Vlissingen'"):
        choose_stations(workspace, folder, ["Vlisingen"])
