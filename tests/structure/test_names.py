import ast
from collections import Counter

from tests.structure.source import modules


def test_no_class_name_is_used_twice():
    trees = modules("pipeline", "flows", "windmark").values()
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
