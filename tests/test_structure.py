"""Imports point one way. Those inside functions, and those only for the type checker, count too."""

import ast
import graphlib

import pytest

from tests.places import ROOT

PACKAGES = {"gaugefw": "firmware/gaugefw", "boards": "boards", "threadgauge": "host_tools/threadgauge"}


@pytest.fixture(scope="module")
def imports():
    """For each module, the project's modules that it imports."""
    paths = {
        ".".join((package, *path.relative_to(ROOT / folder).with_suffix("").parts)).removesuffix(
            ".__init__"
        ): path
        for package, folder in PACKAGES.items()
        for path in (ROOT / folder).rglob("*.py")
    }
    graph = {module: set() for module in paths}
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                graph[module] |= {each.name for each in node.names}
            elif isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{each.name}" for each in node.names)
                graph[module] |= {name if name in paths else node.module for name in inner}
    return {module: (found & paths.keys()) - {module} for module, found in graph.items()}


def test_no_imports_go_in_a_ring(imports):
    order = list(
        graphlib.TopologicalSorter(imports).static_order()
    )  # raises CycleError, which names the ring
    assert (
        order.index("gaugefw.screens.base")
        < order.index("gaugefw.screens.measure")
        < order.index("gaugefw.app")
    )


def between_siblings(imports):
    """Each import, as one between two things that lie side by side: modules, or whole packages."""
    graph = {}
    for module, found in imports.items():
        for name in found:
            pairs = enumerate(zip(module.split("."), name.split("."), strict=False), 1)
            depth = next((depth for depth, (one, other) in pairs if one != other), None)
            if depth:  # Otherwise one is the package that holds the other.
                importer, imported = (".".join(each.split(".")[:depth]) for each in (module, name))
                graph.setdefault(importer, set()).add(imported)
    return graph


def test_no_packages_import_each_other(imports):
    order = list(graphlib.TopologicalSorter(between_siblings(imports)).static_order())
    assert order.index("threadgauge.device") < order.index("threadgauge.workflows")


def test_a_ring_of_packages_is_found_where_the_modules_make_none():
    imports = {"a.device.logs": {"a.records.parse"}, "a.records.fetch": {"a.device.link"}}
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(between_siblings(imports)).prepare()


@pytest.mark.parametrize(
    ("part", "never"),
    [
        ("gaugefw", ("boards", "threadgauge")),
        ("gaugefw.measuring", ("gaugefw.screens", "gaugefw.display", "gaugefw.storage", "gaugefw.app")),
        ("gaugefw.screens", ("gaugefw.app", "gaugefw.main")),
        (
            "threadgauge.standards",
            tuple(f"threadgauge.{name}" for name in ("shop", "tables", "device", "cli")),
        ),
        ("threadgauge.spreadsheets", ("threadgauge.standards", "threadgauge.shop", "gaugefw")),
        ("threadgauge.measurements", ("threadgauge.device",)),
        ("threadgauge.workflows", ("threadgauge.cli", "threadgauge.ui")),
        ("threadgauge.ui", ("threadgauge.cli",)),
    ],
)
def test_a_layer_imports_only_what_lies_below_it(imports, part, never):
    inside = {module: found for module, found in imports.items() if f"{module}.".startswith(f"{part}.")}
    assert [
        (module, name) for module, found in inside.items() for name in found if name.startswith(never)
    ] == []
