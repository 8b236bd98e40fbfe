"""Keeps every released import path working. This table is the only trace of earlier layouts.

An old path gives the very same module or object as the new one, and imports nothing until it is used.
A package takes its modules with it, unless they have lines of their own.
"""

import importlib
import sys
from collections.abc import Sequence
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# From the released path to today's. A colon stands before a name inside a module.
MOVED: dict[str, str] = {
    "threadgauge.device.layout": "threadgauge.device.manifest",
    "threadgauge.shop.callouts": "threadgauge.shop.thread_cells",
    "threadgauge.shop.grid": "threadgauge._retired",
    "threadgauge.shop.grid:MOST_BYTES": "threadgauge.spreadsheets.lists:MOST_BYTES",
    "threadgauge.shop.layouts": "threadgauge.shop.columns",
    "threadgauge.shop.names": "threadgauge.shop.part_numbers",
    "threadgauge.shop.sheet": "threadgauge._retired",
    "threadgauge.shop.sides": "threadgauge.shop.bolt_or_nut",
    "threadgauge.shop.words": "threadgauge.shop.vocabulary",
    "threadgauge.shop.workbook": "threadgauge._retired",
    "threadgauge.standards.lengths": "threadgauge.lengths",
    "threadgauge.standards.model:MM_PER_INCH": "threadgauge.lengths:MM_PER_INCH",
    "threadgauge.standards.model:Unit": "threadgauge.lengths:Unit",
    "threadgauge.standards.model:convert": "threadgauge.lengths:convert",
    "threadgauge.standards.model:decimal_places": "threadgauge.lengths:decimal_places",
    "threadgauge.standards.scanner:tidy": "threadgauge.lookalikes:tidy",
    "threadgauge.tabular": "threadgauge.spreadsheets",
    "threadgauge.tabular.columns": "threadgauge.spreadsheets.unread_columns",
    "threadgauge.tabular.tables": "threadgauge.spreadsheets.headings",
}


def _today(module: str) -> str:
    package, _, last = module.rpartition(".")
    return MOVED.get(module) or (f"{_today(package)}.{last}" if package else module)


def _old_attribute(owner: str, name: str) -> Any:
    """The `__getattr__` of a module that has lost a name, or of a package that has lost a module."""
    if name not in _OLD_ATTRIBUTES[owner]:
        raise AttributeError(f"module {owner!r} has no attribute {name!r}")
    module, _, inner = _OLD_ATTRIBUTES[owner][name].partition(":")
    return getattr(importlib.import_module(module), inner) if inner else importlib.import_module(module)


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        if self.name != _today(self.name):
            sys.modules[self.name] = importlib.import_module(_today(self.name))
        else:
            vars(module)["__getattr__"] = partial(_old_attribute, self.name)
            super().exec_module(module)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name != _today(name):
            return ModuleSpec(name, _Loader(name, ""))
        spec = PathFinder.find_spec(name, path) if name in _OLD_ATTRIBUTES else None
        if spec and spec.origin:
            spec.loader = _Loader(name, spec.origin)
        return spec


_OLD_ATTRIBUTES: dict[str, dict[str, str]] = {}
for _old, _new in MOVED.items():
    _owner, _, _name = _old.rpartition(":" if ":" in _old else ".")
    _OLD_ATTRIBUTES.setdefault(_today(_owner), {})[_name] = _new
for _owner in _OLD_ATTRIBUTES.keys() & sys.modules.keys():
    vars(sys.modules[_owner])["__getattr__"] = partial(_old_attribute, _owner)
sys.meta_path.insert(0, _Finder())
