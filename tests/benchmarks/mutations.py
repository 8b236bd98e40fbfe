"""Breaks the verdict, rounding and sign code, one operator at a time in a copy, and sees that tests fail.

python -m tests.benchmarks.mutations [MODULE...]
"""

import ast
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.places import ROOT

VERDICT = "tests/firmware/measuring/test_verdict.py"
# The part campaign would take a minute for each break.
MEASURING = "tests/firmware/measuring --ignore tests/firmware/measuring/test_parts.py"
INSTRUMENTS = "tests/firmware/instruments"
RECIPE = "tests/host_tools/standards/test_wire_recipe.py::test_steep_leads_and_large_threads"
CORE = "tests/host_tools/standards/test_limits.py tests/host_tools/standards/test_wires.py"
# Module: the functions to break, and the tests that should notice.
TARGETS = {
    "firmware/gaugefw/measuring/verdict.py": ("classify take clear doubt", VERDICT),
    "firmware/gaugefw/display/scale.py": ("down up nearest shown text band", VERDICT),
    "firmware/gaugefw/threads/step.py": ("set_limits diameter_nm over_wires_nm", f"{VERDICT} {RECIPE}"),
    "firmware/gaugefw/signals.py": ("show", VERDICT),
    "firmware/gaugefw/measuring/station.py": ("on_sensor _judge _write", f"{MEASURING} {VERDICT}"),
    "firmware/gaugefw/measuring/gate.py": ("__init__ _as_reject", MEASURING),
    "firmware/gaugefw/measuring/rest.py": ("take watch_limits _change _wanders", MEASURING),
    "firmware/gaugefw/measuring/zero.py": ("zero_is_doubtful master_is_doubtful", MEASURING),
    "firmware/gaugefw/instruments/frames.py": (
        "caliper24 digimatic bcd7 scale48 igaging21 _store_counts",
        f"{INSTRUMENTS}/test_clocked.py",
    ),
    "firmware/gaugefw/instruments/lines.py": ("_number", f"{INSTRUMENTS}/test_serial.py"),
    "host_tools/threadgauge/standards/model.py": ("inward", CORE),
    "host_tools/threadgauge/lengths.py": ("convert", CORE),
    "host_tools/threadgauge/standards/coating.py": ("before_coating", CORE),
    "host_tools/threadgauge/workflows/check.py": ("_outcome judge", "tests/host_tools/cli/test_check.py"),
}
PAIRS = ((ast.Lt, ast.LtE), (ast.Gt, ast.GtE), (ast.Eq, ast.NotEq), (ast.Add, ast.Sub), (ast.And, ast.Or))
NAMES = (("min", "max"), ("ROUND_CEILING", "ROUND_FLOOR"), ("OVER", "UNDER"), ("up", "down"))
OPPOSITE = {one: other for pair in (*PAIRS, *NAMES) for one, other in (pair, pair[::-1])} | {
    ast.USub: ast.UAdd
}


def changes(node):
    """(field, broken value) for each way to break this node."""
    if isinstance(node, ast.Compare):
        for at, op in enumerate(node.ops):
            if type(op) in OPPOSITE:
                yield "ops", [*node.ops[:at], OPPOSITE[type(op)](), *node.ops[at + 1 :]]
    elif type(getattr(node, "op", None)) in OPPOSITE:
        yield "op", OPPOSITE[type(node.op)]()
    elif isinstance(node, ast.Constant) and isinstance(node.value, bool):
        yield "value", not node.value
    for field in ("id", "attr"):
        if getattr(node, field, None) in OPPOSITE:
            yield field, OPPOSITE[getattr(node, field)]


def mutants(path):
    """(what was changed, the module's new source)"""
    tree = ast.parse((ROOT / path).read_text(encoding="utf-8"))
    functions = [node for node in ast.walk(tree) if getattr(node, "name", "") in TARGETS[path][0].split()]
    for node in (node for function in functions for node in ast.walk(function)):
        for field, broken in list(changes(node)):
            before, whole = ast.unparse(node), getattr(node, field)
            setattr(node, field, broken)
            yield f"{path}:{node.lineno}: {before}  ->  {ast.unparse(node)}", ast.unparse(tree)
            setattr(node, field, whole)


def passes(path, source):
    with tempfile.TemporaryDirectory() as copy:
        for folder in ("boards", "firmware", "host_tools"):
            shutil.copytree(ROOT / folder, Path(copy, folder))
        Path(copy, path).write_text(source, encoding="utf-8")
        first = {"PYTHONPATH": os.pathsep.join(f"{copy}/{folder}" for folder in ("firmware", "host_tools"))}
        command = [sys.executable, "-m", "pytest", "-xq", "-p", "no:cacheprovider", *TARGETS[path][1].split()]
        return subprocess.run(command, cwd=ROOT, env=os.environ | first, capture_output=True).returncode == 0


def main(*stems):
    paths = [path for path in TARGETS if not stems or Path(path).stem in stems]
    assert all(passes(path, (ROOT / path).read_text(encoding="utf-8")) for path in paths), (
        "tests fail as it is"
    )
    found = [(path, *mutant) for path in paths for mutant in mutants(path)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = pool.map(lambda each: passes(each[0], each[2]), found)
        unnoticed = [change for (_, change, _), passed in zip(found, results, strict=True) if passed]
    print(f"Deliberate breaks that the tests noticed: {len(found) - len(unnoticed)} of {len(found)}")
    print(*(f"  unnoticed: {change}" for change in unnoticed), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
