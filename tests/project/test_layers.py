"""The host knows no plugin, and a plugin knows only the SDK. `lint-imports` orders the host."""

import ast
import sys

import pytest

from support import ROOT

HOST = sorted((ROOT / "validator").rglob("*.py"))
PLUGINS = sorted((ROOT / "plugins").glob("tariffcheck_*"))


def nodes(path):
    return ast.walk(ast.parse(path.read_text("utf-8")))


def imports(path):
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield "." * node.level + (node.module or "")


def test_the_host_names_no_plugin():
    assert len(PLUGINS) == 6
    texts = {path: path.read_text("utf-8") for path in HOST}
    assert [path for path, text in texts.items() if any(p.name in text for p in PLUGINS)] == []


@pytest.mark.parametrize("package", PLUGINS, ids=lambda path: path.name)
def test_a_plugin_uses_only_the_public_sdk(package):
    for path in package.rglob("*.py"):
        for module in imports(path):
            top = module.partition(".")[0]
            assert module == "tariffcheck.sdk" or top in {package.name, *sys.stdlib_module_names}, (
                path
            )
        private = [
            node.attr
            for node in nodes(path)
            if isinstance(node, ast.Attribute)
            and node.attr.startswith("_")
            and not node.attr.startswith("__")
            and getattr(node.value, "id", None) != "self"
        ]
        assert private == [], path
