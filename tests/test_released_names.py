"""A program or script written against a release keeps working: its names, flags and routes are there.

Run as a script, this file prints the list for whichever `threadgauge` is on PYTHONPATH. That is how
each `stored/*/names.txt` was made, from a checkout of that release.
"""

import argparse
import ast
import functools
import importlib
import inspect
import pkgutil
import subprocess
import sys
from inspect import Parameter
from pathlib import Path

import pytest

import threadgauge
from threadgauge import _moved, cli

STORED = Path(__file__).parent / "stored"
ROUTES = "the window's routes"
PROTOCOLS = ("__version__", "__call__", "__enter__", "__getitem__", "__iter__", "__len__")


def is_public(name):
    return not name.startswith("_") or name in PROTOCOLS


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("threadgauge")


@functools.cache
def source_of(module_name):
    return ast.parse(inspect.getsource(importlib.import_module(module_name)))


def assigned(trees, kind):
    nodes = (node for tree in trees for node in ast.walk(tree))
    return [node for node in nodes if isinstance(node, kind) and isinstance(node.ctx, ast.Store)]


def offered_by(module):
    """The names that a module defines. A package also offers those that it imports from its modules."""
    names = list(getattr(module, "__all__", ()))
    for node in source_of(module.__name__).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names += [each.id for each in assigned([node], ast.Name) if hasattr(module, each.id)]
        elif isinstance(node, ast.ImportFrom) and f"{node.module}.".startswith(f"{module.__name__}."):
            names += [each.asname or each.name for each in node.names]
    return sorted(set(filter(is_public, names)))


def members(cls):
    """Its methods, fields and constants, and the attributes that its methods set."""
    names = set()
    for base in filter(is_ours, cls.__mro__):
        source = [
            node for node in source_of(base.__module__).body if getattr(node, "name", "") == base.__name__
        ]
        names |= {each.attr for each in assigned(source, ast.Attribute) if ast.unparse(each.value) == "self"}
        names |= {*vars(base), *inspect.get_annotations(base)}
    return sorted(filter(is_public, names))


def arguments(thing):
    """As in `(a, b=0, *, c=0)`, where 0 stands for any default."""
    if not callable(thing) or not is_ours(thing):
        return ""
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:  # The class takes the arguments of the built-in one that it extends.
        return ""
    bare = [
        Parameter(each.name, each.kind, default=each.empty if each.default is each.empty else 0)
        for each in parameters
    ]
    return str(inspect.Signature(bare))


def described(module, names):
    """A line for each of the names that the module has, and for each member of those that are classes."""
    for name in filter(functools.partial(hasattr, module), names):
        thing = getattr(module, name)
        yield name + arguments(thing)
        if inspect.isclass(thing) and is_ours(thing):
            if issubclass(thing, tuple):
                yield f"{name} unpacks into {len(thing._fields)}"
            yield from (f"{name}.{each}{arguments(getattr(thing, each, None))}" for each in members(thing))


def options(command):
    """A line for each flag and each of its choices, and for each argument that goes by its place."""
    parser = argparse.ArgumentParser(add_help=False)
    importlib.import_module(f"threadgauge.cli.{command}").configure(parser)
    for action in parser._actions:
        for flag in action.option_strings or [action.dest]:
            yield flag + (" is required" if action.required else "")
            yield from (f"{flag} {choice}" for choice in action.choices or ())


def routes():
    from threadgauge.ui.app import create_app
    from threadgauge.ui.desk import open_desk

    with open_desk(Path("unused")) as desk:
        rules = create_app(desk).url_map.iter_rules()
        return sorted(f"{method} {rule}" for rule in rules for method in rule.methods & {"GET", "POST"})


def listing():
    inner = [each.name for each in pkgutil.walk_packages(threadgauge.__path__, "threadgauge.")]
    for name in ["threadgauge", *(name for name in inner if "._" not in name)]:
        module = importlib.import_module(name)
        yield name, described(module, offered_by(module))
    for command in cli.COMMANDS:
        yield f"threadgauge {command}", options(command)
    yield ROUTES, routes()


@pytest.fixture(params=["v1", "v2"])
def released(request):
    """The stored lines under each heading, which is a module, a command or the routes."""
    sections = (STORED / request.param / "names.txt").read_text(encoding="utf-8").split("\n\n")
    return {heading: lines for heading, *lines in map(str.splitlines, sections)}


def still_binds(old, new):
    """Whether every call that fitted the old arguments fits the new ones, and means the same."""
    before, now = (inspect.signature(eval(f"lambda {text[1:-1]}: 0")).parameters for text in (old, new))
    for place, (name, was) in enumerate(before.items()):
        if name not in now or (was.default is not was.empty and now[name].default is was.empty):
            return False
        if was.kind == was.KEYWORD_ONLY:
            if now[name].kind not in (was.KEYWORD_ONLY, was.POSITIONAL_OR_KEYWORD):
                return False
        elif now[name].kind != was.kind or (was.kind != was.VAR_KEYWORD and list(now).index(name) != place):
            return False
    added = [each for name, each in now.items() if name not in before]
    return all(
        each.default is not each.empty or each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        for each in added
    )


def split(line):
    name, bracket, rest = line.partition("(")
    return name, bracket + rest


def test_every_released_name_is_there_and_takes_the_same_calls(released):
    broken = []
    for heading, lines in released.items():
        if " " in heading:
            continue
        before = dict(map(split, lines))
        today = dict(map(split, described(importlib.import_module(heading), before)))
        for name, old in before.items():
            if name not in today:
                broken.append(f"{heading}.{name} is gone")
            elif old and not (today[name] and still_binds(old, today[name])):
                broken.append(f"{heading}.{name} took {old} and takes {today[name]}")
    assert broken == []


@pytest.mark.parametrize("old", _moved.MOVED)
def test_an_old_path_gives_the_very_same_object(old):
    assert pkgutil.resolve_name(old) is pkgutil.resolve_name(_moved.MOVED[old])


def test_old_paths_work_in_every_form_of_import_and_load_nothing_twice():
    code = """
from gaugefw import tables
import threadgauge.shop
assert threadgauge.shop.grid.DATE == "#DATE!"
from threadgauge.shop import sheet
from threadgauge.shop.grid import MOST_BYTES
import threadgauge.tabular.cells
from threadgauge.standards.model import *
assert MM_PER_INCH and Band
from threadgauge.ui.wording import for_the_window
assert for_the_window("first run 'threadgauge flash'") == "first press Update on the Gauge page"
from importlib.util import find_spec
assert find_spec("threadgauge.tabular.never_there") is None
import sys
ours = [module for name, module in sys.modules.items() if name.startswith(("threadgauge", "gaugefw"))]
assert len({module.__file__ for module in ours}) == len({id(module) for module in ours})
assert not hasattr(threadgauge.shop, "never_there")
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")


def test_every_released_flag_is_there_and_no_more_are_required(released):
    commands = {name.split()[1]: lines for name, lines in released.items() if name.startswith("threadgauge ")}
    assert len(commands) >= 9 and commands.keys() <= cli.COMMANDS.keys()
    for command, before in commands.items():
        today = list(options(command))
        gone = {line.removesuffix(" is required") for line in before}
        gone -= {line.removesuffix(" is required") for line in today}
        newly_required = {line for line in today if line.endswith(" is required")} - set(before)
        assert (command, gone, newly_required) == (command, set(), set())


@pytest.mark.parametrize("released", ["v2"], indirect=True)
def test_every_released_route_is_there(released):
    assert len(released[ROUTES]) > 30
    assert set(released[ROUTES]) - set(routes()) == set()


@pytest.mark.parametrize(
    ("new", "binds"),
    [
        ("(a, b=0, *, c=0)", True),
        ("(a=0, b=0, c=0, d=0)", True),
        ("(a, b=0, *more, c=0, **others)", True),
        ("(a, b=0)", False),
        ("(a, b, *, c=0)", False),
        ("(a, d=0, b=0, *, c=0)", False),
        ("(first, b=0, *, c=0)", False),
        ("(a, *, b=0, c=0)", False),
        ("(a, /, b=0, *, c=0)", False),
        ("(a, b=0, *, c=0, d)", False),
    ],
)
def test_which_changes_of_arguments_count_as_a_break(new, binds):
    assert still_binds("(a, b=0, *, c=0)", new) == binds


def test_abbreviations_that_new_options_would_make_ambiguous(cli, tmp_path):
    assert cli("report", STORED / "v1/log", "--o", tmp_path / "a.html")[0] == 0
    assert "--capture and --wire need both" in cli("sim", "--c", tmp_path / "a.html")[2]


if __name__ == "__main__":
    print("\n\n".join("\n".join([heading, *lines]) for heading, lines in listing()))
