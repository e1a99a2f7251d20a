"""The host knows no plugin, and a plugin knows only the SDK. `lint-imports` orders the host."""

import ast
import re
import sys
from graphlib import TopologicalSorter

import pytest

from support import ROOT

HOST = sorted((ROOT / "validator").rglob("*.py"))
PLUGINS = sorted(p.parent for p in (ROOT / "plugins" / "tariffcheck_bundled").glob("*/__init__.py"))


def nodes(path):
    return ast.walk(ast.parse(path.read_text("utf-8")))


def imports(path):
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield "." * node.level + (node.module or "")


SOLVERS = ("highspy", "numpy", "numpy.typing")


def test_the_host_names_no_plugin():
    assert PLUGINS
    assert [path for path in HOST if "tariffcheck_bundled" in path.read_text("utf-8")] == []


@pytest.mark.parametrize("package", PLUGINS, ids=lambda path: path.name)
def test_a_plugin_uses_only_the_public_sdk(package):
    for path in package.rglob("*.py"):
        for module in imports(path):
            own = f"{module}.".startswith(f"tariffcheck_bundled.{package.name}.")
            standard = module.partition(".")[0] in sys.stdlib_module_names
            assert own or standard or module in ("tariffcheck.sdk", *SOLVERS), path
        private = [
            node.attr
            for node in nodes(path)
            if isinstance(node, ast.Attribute)
            and node.attr.startswith("_")
            and not node.attr.startswith("__")
            and getattr(node.value, "id", None) != "self"
        ]
        assert private == [], path


def module_of(path):
    root = next(folder for folder in path.parents if folder.parent == ROOT)
    return ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")


def test_no_modules_import_each_other_in_a_circle():
    """Imports for type checking and inside functions count too."""
    paths = {module_of(path): path for path in [*HOST, *(ROOT / "plugins").rglob("*.py")]}
    needs = {}
    for name, path in paths.items():
        needs[name] = set()
        for node in nodes(path):
            if isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                needs[name] |= {module if module in paths else node.module for module in inner}
    assert len(list(TopologicalSorter(needs).static_order())) >= len(paths)


def test_no_module_imports_another_ones_private_names():
    """Ruff's SLF rule holds the same for attributes."""
    imported = [
        (path.name, alias.name)
        for path in HOST
        for node in nodes(path)
        if isinstance(node, ast.ImportFrom) and node.module != "tariffcheck"
        for alias in node.names
        if re.match("_[^_]", alias.name)
    ]
    assert imported == []
