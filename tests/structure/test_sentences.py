"""Words for a reader belong in the catalogue. The library spells out only its errors."""

import ast
import re

import pytest

from tests.structure.source import called, modules, pattern

# Three words in a row, where a formula or a citation has symbols and numbers.
SENTENCE = re.compile(r"(?<![\w'])[A-Za-z][a-z']+,? (?:\{\},? )?[a-z']+,? (?:\{\},? )?[a-z]{2,}\b")
# These write the files of others, or their patterns, and speak to no reader of a report.
FILE_FORMATS = (
    "pipeline/records/knmi/simulation.py",
    "pipeline/geography/register/simulation.py",
)


def is_fault(name):
    return bool(re.search(r"error|fault|refus|require_|^choose$|^compile$", name, re.IGNORECASE))


def sentences(node, raised=frozenset()):
    """Those outside docstrings, and outside what is raised or is named for a fault."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        if is_fault(node.name):
            return
        raises = (each for each in ast.walk(node) if isinstance(each, ast.Raise))
        raised = {getattr(name, "id", "") for each in raises for name in ast.walk(each)} - {""}
    targets = getattr(node, "targets", [getattr(node, "target", None)])
    assigned = [name.id for name in targets if isinstance(name, ast.Name)]
    if (
        isinstance(node, ast.Raise | ast.Assert)
        or (isinstance(node, ast.Expr) and pattern(node.value))
        or (isinstance(node, ast.Call) and is_fault(called(node)))
        or (not isinstance(node, ast.For) and any(n in raised or is_fault(n) for n in assigned))
    ):
        return
    if SENTENCE.search(text := pattern(node) or ""):
        yield f"line {node.lineno}: {text}"
    else:
        for child in ast.iter_child_nodes(node):
            yield from sentences(child, raised)


LAYERS = sorted({name.split("/")[1] for name in modules("pipeline") if name.count("/") > 1})


@pytest.mark.parametrize("layer", LAYERS)
def test_no_sentence_stands_in_the_code(layer):
    found = [
        f"{name}, {sentence}"
        for name, module in modules(f"pipeline/{layer}").items()
        if name not in FILE_FORMATS
        for sentence in sentences(module)
    ]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("code", "count"),
    [
        ('notices.append("No pile comes into tension.")', 1),
        ('def doubts(n):\n    yield f"Only {n} peaks were found."', 1),
        ('def check():\n    "Says what it does."\n    raise InputError("Give a site file.")', 0),
        ('def check():\n    remedy = "Give a site file."\n    raise InputError(remedy)', 0),
        ('Step("q", "0.5 ρ v^2", "EN 1991-1-4, table 7.1")', 0),
    ],
)
def test_the_search_tells_sentences_from_the_rest(code, count):
    assert len(list(sentences(ast.parse(code)))) == count
