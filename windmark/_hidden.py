"""On import: says so where a user's own `pipeline` or `flows` is found before windmark's."""

import sys
import warnings
from importlib.util import find_spec
from pathlib import Path

for name in ("pipeline", "flows"):
    spec, ours = find_spec(name), Path(__file__).parents[1] / name / "__init__.py"
    if spec and spec.origin and Path(spec.origin).resolve() != ours.resolve():
        theirs = Path(spec.origin).parent if spec.submodule_search_locations else spec.origin
        fault = f"{theirs} hides windmark's own package '{name}': rename it, or work elsewhere."
        if Path(sys.argv[0]).stem == "windmark" or "windmark.cli" in sys.orig_argv:
            sys.exit(f"Error: {fault}")
        if name == "pipeline":
            raise ImportError(fault)
        # The Python API does without the flows.
        warnings.warn(fault, stacklevel=1)
