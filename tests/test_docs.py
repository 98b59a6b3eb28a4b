"""Every command and snippet in the README, the docs and the help texts is run.

A ```sh or ```python block is run, in order, in a workspace with the real records. A block with
title="name" is first written to that file. ```console blocks need a server or the network, and
have tests of their own.
"""

import os
import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer

from pipeline.climate.regional.network import load_network
from windmark.cli.main import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCE = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
COMMANDS = typer.main.get_command(app).commands
# These start Prefect, which tests/flows does once for all of them.
FLOW_COMMANDS = ("run", "demo", "serve")
# This one can ask the live services. tests/cli/test_lookup.py runs its page on loopback.
# The page serves until it is stopped, which tests/app does.
ONLY_PARSED = (*FLOW_COMMANDS, "lookup", "app")


def link_or_copy(source, target):
    """The large files are only ever replaced whole, so a link keeps the original safe."""
    (os.link if source.endswith((".zip", ".parquet")) else shutil.copy)(source, target)


@pytest.fixture
def folder(real_workspace, shared, tmp_path, monkeypatch):
    load_network(real_workspace)
    (tmp_path / "shared").symlink_to(shared)
    folder = tmp_path / "work"
    shutil.copytree(real_workspace.root / "data", folder / "data", copy_function=link_or_copy)
    shutil.copytree(ROOT / "examples", folder / "examples")
    monkeypatch.chdir(folder)
    return folder


def run_line(cli, line):
    words = shlex.split(line, comments=True)
    words, output = (words[:-2], words[-1]) if ">" in words else (words, None)
    assert words[0] == "windmark", line
    if words[1] in ONLY_PARSED and "--help" not in words:
        COMMANDS[words[1]].make_context(words[1], words[2:])
        return
    outcome = cli(*words[1:])
    assert outcome.code == 0, f"{line}\n{outcome.err}"
    if output:
        Path(output).write_text(outcome.out, encoding="utf-8")


def blocks(page):
    return [
        (language, title, text)
        for language, title, text in FENCE.findall(page.read_text(encoding="utf-8"))
        if title or language in ("sh", "python")
    ]


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_the_blocks_of_a_page_run(page, folder, cli):
    names = {}
    for language, title, text in blocks(page):
        if title:
            (folder / title).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, names)
        else:
            for line in text.replace("\\\n", "").splitlines():
                if line.strip() and not line.startswith("#"):
                    run_line(cli, line)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_in_the_help_run(command, folder, cli):
    examples = cli(command, "--help").out.partition("Examples:")[2].strip().splitlines()
    assert examples
    for line in examples:
        run_line(cli, line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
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
