"""A user's own `pipeline` or `flows` comes first on Python's path."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import windmark

COMMAND = "import sys; sys.argv = ['windmark', '--version']; from windmark.cli.main import main"


def python(folder, own_file, *arguments):
    (folder / own_file).parent.mkdir(exist_ok=True)
    (folder / own_file).write_text("raise SystemExit('the own file was run')")
    environment = os.environ | {"PYTHONPATH": str(Path(windmark.__file__).parents[1])}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_the_import_names_the_file_that_hides_the_library(tmp_path):
    done = python(tmp_path, "pipeline.py", "-c", "import windmark")
    assert done.stderr.splitlines()[-1] == (
        f"ImportError: {tmp_path / 'pipeline.py'} hides windmark's own package 'pipeline': "
        "rename it, or work elsewhere."
    )


def test_the_api_warns_of_other_flows_and_works_without_ours(tmp_path):
    done = python(tmp_path, "flows/__init__.py", "-c", "import windmark as w; print(w.__version__)")
    assert done.stdout.strip() == windmark.__version__
    assert f"{tmp_path / 'flows'} hides windmark's own package 'flows'" in done.stderr


@pytest.mark.parametrize("own_file", ["pipeline.py", "flows/__init__.py"])
@pytest.mark.parametrize("start", [("-m", "windmark.cli", "--version"), ("-c", COMMAND)])
def test_the_command_says_it_in_one_line(tmp_path, own_file, start):
    done = python(tmp_path, own_file, *start)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (1, "")
    assert line.startswith(f"Error: {tmp_path / Path(own_file).parts[0]} hides windmark's own")


def test_a_folder_that_is_no_package_hides_nothing(tmp_path):
    done = python(tmp_path, "flows/daily.py", "-m", "windmark.cli", "--version")
    assert (done.returncode, done.stderr) == (0, "")
