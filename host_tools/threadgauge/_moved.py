"""Keeps every released import path working.

An old path gives the very same module or object as the new one, and imports nothing until it is used.
A package takes its modules with it, unless they have lines of their own.
"""

import importlib.util
import sys
from collections.abc import Sequence
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# From the released path to today's. A colon stands before a name inside a module.
MOVED: dict[str, str] = {
    "gaugefw.library": "gaugefw.threads.library",
    "gaugefw.likely": "gaugefw.threads.likely",
    "gaugefw.part": "gaugefw.threads.part",
    "gaugefw.recall": "gaugefw.threads.recall",
    "gaugefw.records": "gaugefw.storage.records",
    "gaugefw.scale": "gaugefw.display.scale",
    "gaugefw.screens.figures": "gaugefw.screens.run",
    "gaugefw.screens.places": "gaugefw.screens.positions",
    "gaugefw.selftest.wires": "gaugefw.selftest.jumpers",
    "gaugefw.sensor": "gaugefw.measuring.sensor",
    "gaugefw.series": "gaugefw.threads.series",
    "gaugefw.step": "gaugefw.threads.step",
    "gaugefw.tables": "gaugefw.threads.tables",
    "gaugefw.tables_v1": "gaugefw.threads.tables_v1",
    "gaugefw.verdict": "gaugefw.measuring.verdict",
    "gaugefw.wires": "gaugefw.threads.wires",
    "threadgauge.cli.limits:band_json": "threadgauge.workflows.look_up:band_json",
    "threadgauge.cli.limits:coated": "threadgauge.workflows.look_up:coated",
    "threadgauge.cli.limits:title": "threadgauge.workflows.look_up:title",
    "threadgauge.device.inventory": "threadgauge.workflows.inventory",
    "threadgauge.device.layout": "threadgauge.device.manifest",
    "threadgauge.device.new_gauge": "threadgauge.workflows.new_gauge",
    "threadgauge.device.room:FEWEST_LOG_FILES": "threadgauge.device.room:MIN_LOG_FILES",
    "threadgauge.device.selftest:Finding": "threadgauge.device.selftest:Check",
    "threadgauge.device.selftest:Trace": "threadgauge.device.selftest:PinTrace",
    "threadgauge.device.update": "threadgauge.workflows.send",
    "threadgauge.measurements.adding": "threadgauge.measurements.exports.append",
    "threadgauge.measurements.audit": "threadgauge.measurements.exports.audit",
    "threadgauge.measurements.capability": "threadgauge.measurements.statistics.capability",
    "threadgauge.measurements.capability:FEWEST_READINGS": "threadgauge.measurements.statistics.capability:MIN_READINGS",
    "threadgauge.measurements.chart": "threadgauge.measurements.reports.chart",
    "threadgauge.measurements.collecting": "threadgauge.workflows.fetch",
    "threadgauge.measurements.dfq": "threadgauge.measurements.exports.dfq",
    "threadgauge.measurements.first_article": "threadgauge.measurements.reports.first_article",
    "threadgauge.measurements.gathering": "threadgauge.workflows.report",
    "threadgauge.measurements.reading": "threadgauge.measurements.exports.reader",
    "threadgauge.measurements.report": "threadgauge.measurements.reports.process",
    "threadgauge.measurements.rows": "threadgauge.measurements.exports.row_reader",
    "threadgauge.measurements.sheets": "threadgauge.measurements.exports.writer",
    "threadgauge.measurements.stability": "threadgauge.measurements.statistics.stability",
    "threadgauge.measurements.study": "threadgauge.measurements.reports.study",
    "threadgauge.measurements.study:FEWEST_READINGS": "threadgauge.measurements.reports.study:MIN_READINGS",
    "threadgauge.measurements.wording": "threadgauge.measurements.labels",
    "threadgauge.shop.callouts": "threadgauge.shop.thread_cells",
    "threadgauge.shop.grid": "threadgauge._retired",
    "threadgauge.shop.grid:MOST_BYTES": "threadgauge.spreadsheets.lists:MAX_BYTES",
    "threadgauge.shop.grid:MOST_ROWS": "threadgauge.spreadsheets.lists:MAX_ROWS",
    "threadgauge.shop.layouts": "threadgauge.shop.columns",
    "threadgauge.shop.names": "threadgauge.shop.part_numbers",
    "threadgauge.shop.rosters:MOST_NAMES": "threadgauge.shop.rosters:MAX_NAMES",
    "threadgauge.shop.sheet": "threadgauge._retired",
    "threadgauge.shop.sides": "threadgauge.shop.bolt_or_nut",
    "threadgauge.shop.summary": "threadgauge.workflows.job_summary",
    "threadgauge.shop.words": "threadgauge.shop.vocabulary",
    "threadgauge.shop.workbook": "threadgauge._retired",
    "threadgauge.standards.acme": "threadgauge.standards.families.acme",
    "threadgauge.standards.asme_b1_2": "threadgauge.standards.plugs_and_rings.asme_b1_2",
    "threadgauge.standards.callout": "threadgauge.standards.designations.callout",
    "threadgauge.standards.designation": "threadgauge.standards.designations.parser",
    "threadgauge.standards.gauge_designation": "threadgauge.standards.designations.gauge_words",
    "threadgauge.standards.gauges": "threadgauge.standards.plugs_and_rings.gauge_limits",
    "threadgauge.standards.gauges:FEWEST_STEPS": "threadgauge.standards.plugs_and_rings.gauge_limits:MIN_STEPS",
    "threadgauge.standards.inch": "threadgauge.standards.families.common.inch",
    "threadgauge.standards.inch_designation": "threadgauge.standards.families.common.inch_grammar",
    "threadgauge.standards.inch_taps": "threadgauge.standards.families.inch_taps",
    "threadgauge.standards.inserts": "threadgauge.standards.families.inserts",
    "threadgauge.standards.iso1502": "threadgauge.standards.plugs_and_rings.iso1502",
    "threadgauge.standards.iso261": "threadgauge.standards.families.common.iso261",
    "threadgauge.standards.iso2903_tables": "threadgauge.standards.families.common.iso2903_tables",
    "threadgauge.standards.iso965": "threadgauge.standards.families.common.iso965",
    "threadgauge.standards.iso965_tables": "threadgauge.standards.families.common.iso965_tables",
    "threadgauge.standards.lengths": "threadgauge.lengths",
    "threadgauge.standards.lookup": "threadgauge.workflows.look_up",
    "threadgauge.standards.lookup:Row": "threadgauge.workflows.look_up:BandRow",
    "threadgauge.standards.lookup:own_threads": "threadgauge.workflows.look_up:without_engagement",
    "threadgauge.standards.metric": "threadgauge.standards.families.metric",
    "threadgauge.standards.metric_designation": "threadgauge.standards.families.common.metric_grammar",
    "threadgauge.standards.mj": "threadgauge.standards.families.mj",
    "threadgauge.standards.model:Line": "threadgauge.standards.model:WorkingLine",
    "threadgauge.standards.model:MM_PER_INCH": "threadgauge.lengths:MM_PER_INCH",
    "threadgauge.standards.model:Unit": "threadgauge.lengths:Unit",
    "threadgauge.standards.model:convert": "threadgauge.lengths:convert",
    "threadgauge.standards.model:decimal_places": "threadgauge.lengths:decimal_places",
    "threadgauge.standards.pipe": "threadgauge.standards.families.pipe",
    "threadgauge.standards.scanner:tidy": "threadgauge.lookalikes:tidy",
    "threadgauge.standards.side": "threadgauge.standards.designations.side",
    "threadgauge.standards.taps": "threadgauge.standards.families.taps",
    "threadgauge.standards.trapezoidal": "threadgauge.standards.families.trapezoidal",
    "threadgauge.standards.unified": "threadgauge.standards.families.unified",
    "threadgauge.standards.unj": "threadgauge.standards.families.unj",
    "threadgauge.standards.verdict": "threadgauge.workflows.check",
    "threadgauge.standards.whitworth": "threadgauge.standards.families.whitworth",
    "threadgauge.tabular": "threadgauge.spreadsheets",
    "threadgauge.tabular.cells:MOST_COLUMNS": "threadgauge.spreadsheets.cells:MAX_COLUMNS",
    "threadgauge.tabular.columns": "threadgauge.spreadsheets.unread_columns",
    "threadgauge.tabular.findings:MOST_LINES": "threadgauge.spreadsheets.findings:MAX_LINES",
    "threadgauge.tabular.lists:MOST_BYTES": "threadgauge.spreadsheets.lists:MAX_BYTES",
    "threadgauge.tabular.lists:MOST_ROWS": "threadgauge.spreadsheets.lists:MAX_ROWS",
    "threadgauge.tabular.lists:MOST_UNPACKED_BYTES": "threadgauge.spreadsheets.lists:MAX_UNPACKED_BYTES",
    "threadgauge.tabular.sheet_xml:Row": "threadgauge.spreadsheets.sheet_xml:XmlRow",
    "threadgauge.tabular.tables": "threadgauge.spreadsheets.headings",
    "threadgauge.ui.bench": "threadgauge.sim.practice",
    "threadgauge.ui.gauges": "threadgauge.ui.connections",
    "threadgauge.ui.hand": "threadgauge.sim.hand",
    "threadgauge.ui.shop_files": "threadgauge.workflows.shop_files",
    "threadgauge.ui.uploads:MOST_REQUEST_BYTES": "threadgauge.ui.uploads:MAX_REQUEST_BYTES",
    "threadgauge.ui.wording": "threadgauge.ui.text",
    "threadgauge.ui.wording:for_the_window": "threadgauge._retired:for_the_window",
}


def _today(module: str) -> str:
    package, _, last = module.rpartition(".")
    return MOVED.get(module) or (f"{_today(package)}.{last}" if package else module)


def _old_attribute(owner: str, name: str) -> Any:
    """The `__getattr__` of a module that has lost a name, or of a package that has lost a module."""
    if name == "__all__":  # for a star import
        lost = [old for old, new in _OLD_ATTRIBUTES[owner].items() if ":" in new]
        return [each for each in (*vars(sys.modules[owner]), *lost) if not each.startswith("_")]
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
            found = importlib.util.find_spec(_today(name))
            return found and ModuleSpec(name, _Loader(name, found.origin or ""), origin=found.origin)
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
