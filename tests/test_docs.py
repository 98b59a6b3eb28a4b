"""Every command and snippet in the README, the manual and the help texts is run.

The ```sh and ```python blocks of a page run in order, in a copy of the demo's workspace. A block
with title="name" is first written to that file. ```console blocks need a server or the network.

The README and the tutorials start in an empty folder, as a new user does, and their ```text blocks
must quote what the last commands printed. Only validation and benchmarks get the real records.
"""

import os
import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer

from pipeline.climate.regional.network import load_network
from pipeline.core.workspace import Workspace
from pipeline.geography.register.simulation import write_neighbourhood
from pipeline.records.knmi.simulation import simulate
from tests.manual import blocks_of, save
from windmark.cli.main import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
FROM_NOTHING = [ROOT / "README.md", *(ROOT / "docs" / "tutorials").glob("*.md")]
ON_REAL_RECORDS = ("validation.md", "benchmarks.md")
COMMANDS = typer.main.get_command(app).commands
# `run`, `demo` and `serve` start Prefect, which tests/flows does once for all of them.
# `lookup` can ask the live services, so tests/cli/test_lookup.py runs its page on loopback.
# `app` serves until it is stopped, which tests/app does.
ONLY_PARSED = ("run", "demo", "serve", "lookup", "app")


def link_or_copy(source, target):
    """The large files are only ever replaced whole, so a link keeps the original safe."""
    (os.link if source.endswith((".zip", ".parquet")) else shutil.copy)(source, target)


def copy(source, target):
    shutil.copytree(source, target, copy_function=link_or_copy, dirs_exist_ok=True)


@pytest.fixture(scope="module")
def demo(cli, tmp_path_factory):
    """The workspace that `windmark demo` leaves, without its reports."""
    root = tmp_path_factory.mktemp("demo")
    simulate(root / "data" / "simulated")
    write_neighbourhood(root)
    outcome = cli("ingest", root / "data" / "simulated", "--workspace", root)
    assert outcome.code == 0, outcome.err
    load_network(Workspace(root))
    return root


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    return tmp_path / "work"


@pytest.fixture
def run(cli, demo):
    """Do what one line of a shell does, and give what it printed."""

    def run_line(line):
        words = shlex.split(line, comments=True)
        words, output = (words[:-2], words[-1]) if ">" in words else (words, None)
        if words in ([], ["pip", "install", "."]):
            return ""
        if words[0] == "cd":
            os.chdir(words[1])
            return ""
        assert words[0] == "windmark", line
        if words == ["windmark", "demo"]:
            copy(demo, "demo")
        if words[1] in ONLY_PARSED and "--help" not in words:
            COMMANDS[words[1]].make_context(words[1], words[2:])
            return ""
        outcome = cli(*words[1:])
        assert outcome.code == 0, f"{line}\n{outcome.err}"
        if output:
            Path(output).write_text(outcome.out, encoding="utf-8")
        return outcome.out + outcome.err

    return run_line


def blocks(page):
    languages = ("sh", "python", "text") if page in FROM_NOTHING else ("sh", "python")
    return [
        (language, title, text)
        for language, title, text in blocks_of(page)
        if title or language in languages
    ]


def page_id(page):
    return "/".join(page.relative_to(ROOT).parts[-2:])


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=page_id)
def test_the_blocks_of_a_page_run(page, folder, demo, run, request):
    if page.name in ON_REAL_RECORDS:
        workspace = request.getfixturevalue("real_workspace")
        copy(workspace.root / "data", folder / "data")
        (folder.parent / "shared").symlink_to(request.getfixturevalue("shared"))
    elif page not in FROM_NOTHING:
        copy(demo, folder)
    if page not in FROM_NOTHING:
        shutil.copytree(ROOT / "examples", folder / "examples")

    names, printed = {}, ""
    for language, title, text in blocks(page):
        if title:
            save(Path.cwd(), title, text)
        elif language == "python":
            exec(text, names)
        elif language == "sh":
            printed = "".join(map(run, text.replace("\\\n", "").splitlines()))
        else:
            for paragraph in text.split("\n\n"):
                assert " ".join(paragraph.split()) in " ".join(printed.split())


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_in_the_help_run(command, folder, demo, run, cli):
    copy(demo, folder)
    copy(demo / "data" / "simulated", folder / "downloads")
    shutil.copytree(ROOT / "examples", folder / "examples")
    Path("maxima.csv").write_text("speed_m_s\n21.5\n24.0\n19.8\n22.3\n26.1\n20.4\n23.2\n")

    examples = cli(command, "--help").out.partition("Examples:")[2].strip().splitlines()
    assert examples
    scripts = [text for page in PAGES for language, _, text in blocks(page) if language == "sh"]
    run_with_their_page = "".join(scripts).splitlines()
    for line in map(str.strip, examples):
        if line not in run_with_their_page:
            run(line)


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        if "://" not in target:
            path = page.parent / target if target else page
            assert path.exists(), target
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
                slugs = [
                    re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
                ]
                assert anchor in slugs
