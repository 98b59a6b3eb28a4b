"""Lists what a windmark offers, as dotted names. It runs on release 0.1.0 as on today's source."""

import dataclasses
import enum
import inspect
import json
import typing
from importlib import import_module
from itertools import product
from pathlib import Path

import typer

import windmark

FILES = Path(__file__).with_name("files")
FLOWS = (
    "flows.refresh.refresh",
    "flows.site_report.site_report",
    "flows.calibrate_map.calibrate_map",
)
# Seven simulated stations, of which one is too short to analyse.
NETWORK = {"years": (1995, 2025), "hourly_from_year": 2021}
PRESSURES = (
    "eurocode --area II --terrain urban",
    "tgb1955 --area coast --moderate",
    "tgb1972 --area inland --distance-to-coast 3000",
    "tgb1990 --area III",
    "gb50009 --terrain C --speed 30 --frequency 0.4",
    "bslj2000 --speed 34",
    "aij2004 --speed 34",
    "uk --speed 23",
)
COMMANDS = {
    "stations": ["stations"],
    "series": ["series", 907],
    "hours": ["series", 907, "--hourly"],
    "maxima": ["extremes", 901, "--basis", "basic", "--block", "calendar"],
    "peaks": ["extremes", 901, "--sample", "pot"],
    "fit": ["fit", 901, "--basis", "basic", "--diagnostics", "--resamples", 200],
    "fit-short": ["fit", 901, "--years", "2011-2025", "--diagnostics", "--resamples", 200],
    "fit-peaks": ["fit", 901, "--sample", "pot", "--interval", "profile"],
    "compare": ["compare", 901],
    "site": ["site", FILES / "office.toml"],
    "map": ["map", "--proposal", FILES / "proposal.toml"],
}


def commands(app):
    """Each command with its flags and arguments, the words that they take, and which repeat."""
    root = typer.main.get_command(app)
    for name, command in {"windmark": root, **root.commands}.items():
        hints = typing.get_type_hints(inspect.unwrap(command.callback))
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for each in command.params:
            flags = [f"#{arguments.index(each)}"] if each in arguments else each.opts
            for flag in (*flags, *each.secondary_opts):
                yield f"{name} {flag} takes {0 if getattr(each, 'is_flag', False) else each.nargs}"
                yield from (f"{name} {flag} {word}" for word in _words(hints.get(each.name)))
                yield from [f"{name} {flag} repeats"] if each.multiple else []
                yield from [] if each.required else [f"{name} {flag} is optional"]


def _words(hint):
    if isinstance(hint, enum.EnumType):
        return [member.value for member in hint]
    if typing.get_origin(hint) is typing.Literal:
        return typing.get_args(hint)
    return [word for inner in typing.get_args(hint) for word in _words(inner)]


def parameters(name, function):
    """With place and default. The parameters that a call needs are one entry, so none is added."""
    every = inspect.signature(function).parameters.values()
    needed = [each for each in every if each.default is each.empty]
    yield f"{name} needs {[each.name for each in needed if 'VAR' not in each.kind.name]}"
    for place, each in enumerate(every):
        default = "" if each in needed else f"={each.default!r}"
        yield f"{name}({each.name}{default})"
        if "POSITIONAL" in each.kind.name:
            yield f"{name}({each.name}) is number {place}"


def api():
    for name in windmark.__all__:
        yield name
        offer = getattr(windmark, name)
        if inspect.isfunction(offer):
            yield from parameters(name, offer)
        elif inspect.isclass(offer) and issubclass(offer, Exception):
            yield from (f"{name} is a {base.__name__}" for base in offer.__mro__)


def flows():
    for path in FLOWS:
        module, _, name = path.rpartition(".")
        flow = getattr(import_module(module), name)
        yield f"{path} is {flow.name}"
        yield from parameters(path, flow.fn)
    returned = typing.get_type_hints(import_module("flows.refresh").refresh.fn)["return"]
    yield from _members("refresh()", returned)


def _members(name, kind):
    hints = typing.get_type_hints(kind)
    yield from (f"{name}.{each}" for each in (*hints, *dir(kind)) if each[0] != "_")
    for field, hint in hints.items():
        for row in filter(dataclasses.is_dataclass, typing.get_args(hint)):
            yield from _members(f"{name}.{field}[]", row)


def file_keys(name, model):
    """Every key of a user's file, with the words that it takes."""
    schema = model.model_json_schema()

    def walk(path, node):
        yield path
        yield from (f"{path} = {word}" for word in node.get("enum", ()))
        if "$ref" in node:
            yield from walk(path, schema["$defs"][node["$ref"].rpartition("/")[2]])
        for key, inner in node.get("properties", {}).items():
            yield from walk(f"{path}.{key}", inner)
            yield from [] if key in node.get("required", ()) else [f"{path}.{key} is optional"]
        for inner in (*node.get("anyOf", ()), node.get("items"), node.get("additionalProperties")):
            yield from walk(path, inner) if isinstance(inner, dict) else ()

    return walk(name, schema)


def json_keys(path, value):
    """Every key at every depth. `[]` marks a list, so a list cannot turn into something else."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from json_keys(f"{path}.{key}", inner)
    elif isinstance(value, list):
        yield f"{path}[]"
        for inner in value:
            yield from json_keys(f"{path}[]", inner)


def answer(cli, name, workspace):
    """The JSON keys of one of COMMANDS."""
    return json_keys(name, cli(*COMMANDS[name], "--json", "--workspace", workspace).json)


def pressures(cli):
    """With one height and with two, which turn each number into a list."""
    for words, heights in product(
        map(str.split, PRESSURES), (["--height=12"], ["--height=12"] * 2)
    ):
        if words[0] == "uk":
            words = [*words, *["--exposure-factor=2"] * len(heights)]
        yield from json_keys(words[0], cli("pressure", *heights, "--json", "--code", *words).json)


def fill(cli, simulate, folder):
    """Ingest the network and one faulty file; gives the keys of that JSON."""
    simulate(folder / "knmi", **NETWORK)
    (folder / "knmi" / "notes.txt").write_text("no wind")
    outcome = cli("ingest", folder / "knmi", "--json", "--workspace", folder)
    return list(json_keys("ingest", json.loads(outcome.out)))


def results(workspace):
    """The attributes of what the API's functions return, and the columns of their tables."""
    here = {"workspace": workspace}
    maxima = windmark.extremes(901, **here)
    fitted = windmark.fit(maxima, resamples=200)
    for name, result in {"Extremes": maxima, "Fit": fitted}.items():
        members = {each: getattr(result, each) for each in dir(result) if each[0] != "_"}
        yield from (f"{name}.{each}: {type(members[each]).__name__}" for each in members)
    yield from json_keys("Fit.parameters", dict(fitted.parameters))
    yield from json_keys("Fit.parameter_intervals", dict(fitted.parameter_intervals))
    tables = {
        "ingest": windmark.ingest(workspace / "knmi" / "daggegevens", **here),
        "stations": windmark.stations(**here),
        "series": windmark.series(907, **here),
        "hours": windmark.series(907, hourly=True, **here),
        "Extremes": maxima.to_pandas(),
        "Fit": fitted.to_pandas(),
        "compare": windmark.compare(901, **here),
        "pressure": windmark.pressure("eurocode", 10, area="II", terrain="urban"),
        **{f"diagnostics.{name}": rows for name, rows in windmark.diagnostics(maxima).items()},
    }
    short = windmark.extremes(901, years=(2011, 2025), **here)
    tables["diagnostics.skipped"] = windmark.diagnostics(short)["skipped"]
    for name, table in tables.items():
        yield f"{name} by {list(table.index.names)}"
        yield from (f"{name}[{column}]" for column in table.columns)
        yield from (f"{name}.attrs[{key}]" for key in table.attrs)
