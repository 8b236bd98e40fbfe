"""What is done to the firmware's source before it is compiled changes nothing that it does."""

import importlib
import inspect
import shutil
import sys
import traceback
import zlib
from types import ModuleType

import pytest

from threadgauge import sources
from threadgauge.device import firmware
from threadgauge.device.short_names import shorten
from threadgauge.device.shrink import shrink
from threadgauge.errors import Failure

SOURCES = {
    "toy_base": b"""
def const(value):
    return value
UP = const(1)
KEPT = const(-7)
BY_DOTS = const(5)
TYPE_CHECKING = False
if TYPE_CHECKING:
    import nowhere

class Base:
    def __init__(self):
        self._shared, self._only_here = UP, 20
    def total(self):
        return self._shared + self._only_here + self._hook()
""",
    "toy_child": b"""
import toy_base
from toy_base import (
    KEPT,
    UP,
    Base,
)
class Child(Base):
    def __init__(self):
        super().__init__()
        self._shared += 2 ** UP
        self._other, self._spelt = 300, 4000
    def _hook(self):
        return self._other + getattr(self, "_spelt") + KEPT * toy_base.BY_DOTS
    def spread(self, first, by_name, total=2, len_of=len):
        return [(first * each, by_name, total, len_of("")) for each in (1, self.total())]
    def call(self):
        return self.spread(2, by_name=3)
    def fail(self):
        raise ValueError("\xc3\xa9", UP)
""",
}


@pytest.fixture
def child(monkeypatch):
    for name, source in shorten(shrink(SOURCES)).items():
        monkeypatch.setitem(sys.modules, name, module := ModuleType(name))
        exec(compile(source, name, "exec"), module.__dict__)
    return sys.modules["toy_child"].Child()


def test_it_works_as_before_with_fewer_names(child):
    assert child.total() == 3 + 20 + 300 + 4000 - 35
    assert not {"UP", "TYPE_CHECKING"} & {*vars(sys.modules["toy_base"]), *vars(sys.modules["toy_child"])}
    assert sorted(map(len, vars(child))) == [2, 2, 2, len("_spelt")]


def test_only_an_argument_that_is_nothing_else_loses_its_name(child):
    assert child.call() == [(2, 3, 2, 0), (2 * child.total(), 3, 2, 0)]
    assert list(inspect.signature(child.spread).parameters) == ["append", "by_name", "total", "clear"]


def test_a_built_in_name_is_kept_whatever_this_process_has_added_to_them(monkeypatch):
    source = {"toy": b"def one(min, first): return first\ndef other(): return min(1, 2)\n"}
    monkeypatch.setattr("builtins.first", None, raising=False)
    assert shorten(source)["toy"] == source["toy"].replace(b"first", b"append")


@pytest.mark.parametrize("target", firmware.TARGETS, ids=lambda target: target.board)
@pytest.mark.slow
def test_no_two_paths_that_import_may_try_share_the_loaders_key(target):
    """boards/main.py knows a module by thirty bits of its path's checksum."""
    stems = [name.removesuffix(".mpy") for name in firmware.members(firmware.build(target))]
    paths = {path for stem in stems for path in (stem, f"{stem}.py", f"{stem}.mpy", stem.rpartition("/")[0])}
    assert len({zlib.crc32(path.encode()) >> 2 for path in paths}) == len(paths)


def test_a_crash_report_has_the_sources_line_numbers(child):
    with pytest.raises(ValueError, match="é") as caught:
        child.fail()
    line = traceback.extract_tb(caught.tb)[-1].lineno
    assert b"raise ValueError" in SOURCES["toy_child"].splitlines()[line - 1]


# What the toys below may import. Each toy is the module toy.main, and leaves its answer in `result`.
LIBRARY = {
    "toy": "",
    "toy.one": "WIRES = const(1)",
    "toy.two": "WIRES = const(2)",
    "toy.base": """
class B:
    def __init__(self): self._limit = 10
    def ok(self, value): return value < self._limit
def twice(wire): return 2 * wire
""",
}
WIRES = "from toy.one import WIRES\n"
BASE = "from toy.base import B, twice\n"
HEIR = """
    def __init__(self):
        super().__init__()
        self._count = 99
result = K().ok(50)"""


def toy(main, **others):
    texts = LIBRARY | {f"toy.{name}": text for name, text in others.items()} | {"toy.main": main}
    return {module: text.encode() for module, text in texts.items()}


@pytest.fixture
def run(tmp_path_factory, monkeypatch):
    monkeypatch.setattr("builtins.const", int, raising=False)  # as MicroPython's compiler knows it

    def run(modules):
        folder = tmp_path_factory.mktemp("toy")
        (folder / "toy").mkdir()
        for module, source in modules.items():
            (folder / "toy" / f"{module.partition('.')[2] or '__init__'}.py").write_bytes(source)
        monkeypatch.syspath_prepend(folder)
        try:
            return importlib.import_module("toy.main").result
        finally:
            for module in modules:
                sys.modules.pop(module, None)

    return run


KEPT = {
    "one constant's name from two modules": toy(
        f"def f():\n {WIRES} return WIRES\n"
        "def g():\n from toy.two import WIRES\n return WIRES\nresult = f(), g()"
    ),
    "one module's name for two modules": toy(
        "def f():\n from toy import one as m\n return m.WIRES\n"
        "def g():\n from toy import two as m\n return m.WIRES\nresult = f(), g()"
    ),
    "an argument named like another function's constant": toy(
        f"def f():\n {WIRES} return WIRES\ndef g(WIRES): return WIRES\nresult = f(), g(5)"
    ),
    "a constant imported twice": toy(f"{WIRES}def f():\n {WIRES} return WIRES\nresult = f(), WIRES"),
    "a constant imported at second hand": toy("from toy.via import WIRES\nresult = WIRES", via=WIRES),
    "a constant read at second hand": toy("from toy import via\nresult = via.WIRES", via=WIRES),
    "a constant renamed and passed on": toy(
        "from toy.via import W\nresult = W", via="from toy.one import WIRES as W"
    ),
    "a constant imported into a class": toy(f"class K:\n {WIRES}result = K.WIRES"),
    "a constant by its dotted path": toy("import toy.one\nresult = toy.one.WIRES"),
    "a constant set from outside": toy("from toy import one\none.WIRES = 5\nresult = one.WIRES"),
    "a constant in a string": toy("from toy import one\nresult = getattr(one, 'WIRES')"),
    "a constant from a module that acts": toy(
        "from toy.log import seen\nfrom toy.acts import UP\nresult = seen, UP",
        log="seen = []",
        acts="from toy.log import seen\nUP = const(1)\nseen.append(3)",
    ),
    "a base by its own name": toy(BASE + "class K(B):" + HEIR),
    "a base that is not the firmware's": toy("import io\nclass K(io.IOBase): _n = 1\nresult = K().closed"),
    "another module's private attribute": toy(BASE + "result = B()._limit"),
    "another module's private attribute, set": toy(BASE + "b = B()\nb._limit = 99\nresult = b.ok(50)"),
    "a private attribute in a string": toy(BASE + "b = B()\nsetattr(b, '_limit', 99)\nresult = b.ok(50)"),
    "an inherited attribute in a string": toy(
        BASE + "class K(B):\n def has(self): return hasattr(self, '_limit')\nresult = K().has()"
    ),
    "an attribute that only the base takes from others": toy(
        "from toy.peer import P\nclass K(P):\n def size(self): return self._size\nresult = K().size()",
        peer="class P:\n _size = 3\n def same(self, other): return self._size == other._size",
    ),
    "an imported private function": toy("from toy.lib import _f\nresult = _f()", lib="def _f(): return 1"),
    "a private keyword": toy("from toy.lib import f\nresult = f(_n=1)", lib="def f(_n): return _n"),
    "a name that is short already": toy(
        "class K:\n def __init__(self): self._a, self._long = 1, 2\nresult = K()._a"
    ),
    "an unused name that is short already": toy("_long = 1\ndef f(_a): return _long\nresult = f(_a=2)"),
    "an unused class that is short already": toy("_long = 1\nclass _a: pass\nresult = _long"),
    "an attribute of a class in a function": toy(
        "from toy.lib import make\nresult = make(1).size",
        lib="def make(size):\n class K: size = 4\n return K",
    ),
    "an exception with a built-in name": toy(
        "def f(wire):\n try: 1 / 0\n except Exception as append: pass\n return wire\nresult = f(1)"
    ),
    "a form feed in a comment": toy("# \f\ndef f(wire): return wire\nresult = f(1)"),
    "** where no argument has a name": toy(
        "class K:\n def change(self, **values): return dict({}, **values)\n"
        "def f(wire): return K().change(**{'wire': wire})\nresult = f(1)"
    ),
}


@pytest.mark.parametrize("modules", KEPT.values(), ids=KEPT)
def test_it_keeps_the_meaning_of(modules, run):
    assert run(shorten(shrink(modules))) == run(modules)


# The line and the construct that the refusal names, and the toy.
REFUSED = [
    (2, "WIRES", toy(WIRES + "def f(WIRES): return WIRES\nresult = f(5)")),
    (2, "WIRES", toy(WIRES + "result = (lambda WIRES: WIRES)(5)")),
    (3, "WIRES", toy(WIRES + "def f():\n WIRES = 5\n return WIRES\nresult = f()")),
    (2, "WIRES", toy(WIRES + "for WIRES in (5,): result = WIRES")),
    (2, "WIRES", toy(WIRES + "result = [WIRES for WIRES in (5,)]")),
    (2, "WIRES", toy(WIRES + "result = (WIRES := 5) + WIRES")),
    (2, "WIRES", toy(WIRES + "WIRES += 1\nresult = WIRES")),
    (2, "def WIRES():", toy(WIRES + "def WIRES(): return 5\nresult = WIRES()")),
    (3, "except Exception as WIRES:", toy(WIRES + "try: 1 / 0\nexcept Exception as WIRES: result = WIRES")),
    (2, "WIRES", toy(WIRES + "from toy.two import WIRES\nresult = WIRES")),
    (3, "WIRES", toy(WIRES + "def f():\n from toy.two import WIRES\n return WIRES\nresult = f(), WIRES")),
    (1, "WIRES", toy(f"def f(WIRES):\n was = WIRES\n {WIRES} return was\nresult = f(5)")),
    (2, "global WIRES", toy(f"def f():\n global WIRES\n {WIRES}f()\nresult = WIRES")),
    (3, "global UP", toy("UP = const(1)\ndef f():\n global UP\n UP = 5\nf()\nresult = UP")),
    (3, "UP", toy("UP = const(1)\nresult = UP\nUP = const(2)")),
    (2, "UP", toy("UP = const(1)\nclass K: UP = 5\nresult = UP")),
    (2, "one", toy("from toy import one, two\ndef f(one): return one.WIRES\nresult = f(two)")),
    (1, "from toy.one import *", toy("from toy.one import *\nresult = WIRES")),
    (1, "from .one import WIRES", toy("from .one import WIRES\nresult = WIRES")),
    (1, "const as c", toy("from builtins import const as c\nresult = c(1)")),
    (2, "const", toy("from builtins import const\nresult = [const(1)]")),
    (2, "TYPE_CHECKING", toy("TYPE_CHECKING = False\nif TYPE_CHECKING: pass\nelse: result = 1")),
    (1, "TYPE_CHECKING", toy("TYPE_CHECKING = True\nif TYPE_CHECKING: result = 1")),
    (2, "base.B", toy("from toy import base\nclass K(base.B):" + HEIR)),
    (2, "toy.base.B", toy("import toy.base\nclass K(toy.base.B):" + HEIR)),
    (2, "P", toy("from toy.base import B as P\nclass K(P):" + HEIR)),
    (3, "P", toy(BASE + "P = B\nclass K(P):" + HEIR)),
    (2, "B", toy("from toy.via import B\nclass K(B):" + HEIR, via=BASE)),
    (2, "[B][0]", toy(BASE + "class K([B][0]):" + HEIR)),
    (3, "M", toy(BASE + "from toy.mix import M\nclass K(B, M):" + HEIR, mix="class M: _mixed = 1")),
    (
        4,
        "C",
        toy(
            "class A: pass\ndef f():\n from toy.a import C\n class K(C): pass\nresult = f()",
            a="from toy.main import A\nclass C(A): pass",
        ),
    ),
    (2, "type('K', (B,), {})", toy(BASE + "result = type('K', (B,), {})().ok(50)")),
    (2, "self", toy(BASE + "def peek(self): return self._limit\nresult = peek(B())")),
    (1, "f'{wire}'", toy("def f(wire): return f'{wire}'\nresult = f(1)")),
    (2, "twice(**{'wire': 1})", toy(BASE + "result = twice(**{'wire': 1})")),
    (2, "dict(**{'wire': 1})", toy("def dict(wire): return wire\nresult = dict(**{'wire': 1})")),
    (
        4,
        "B().ok(**{'value': 1})",
        toy(BASE + "class K:\n def ok(self, **values): pass\nresult = B().ok(**{'value': 1})"),
    ),
    (2, "getattr(B(), '_' + 'limit')", toy(BASE + "result = getattr(B(), '_' + 'limit')")),
    (2, "getattr", toy(BASE + "get = getattr\nresult = get(B(), '_' + 'limit')")),
    (2, "B().__dict__", toy(BASE + "result = list(B().__dict__)")),
    (2, "_f.__name__", toy("def _f(): pass\nresult = _f.__name__")),
    (2, "globals", toy(WIRES + "result = globals()['WIRES']")),
    (1, "locals", toy("def f(wire): return locals()\nresult = f(1)")),
    (2, "eval", toy(WIRES + "result = eval('WIRES')")),
]


@pytest.mark.parametrize(("line", "construct", "modules"), REFUSED, ids=[case[1] for case in REFUSED])
def test_it_refuses_by_module_line_and_construct(line, construct, modules, run):
    run(modules)  # the toy itself is sound
    with pytest.raises(SyntaxError) as caught:
        shorten(shrink(modules))
    assert str(caught.value).startswith(f"toy.main, line {line}: `{construct}` ")


def test_a_refusal_stops_the_build(tmp_path, monkeypatch):
    """The expression is allowed in boards/common/bus.py, and only there."""
    shutil.copytree(sources.BOARDS, tmp_path, dirs_exist_ok=True)
    (tmp_path / "pico/extra.py").write_text("\ngetattr(self._i2c, name)\n", encoding="utf-8")
    monkeypatch.setattr(sources, "BOARDS", tmp_path)
    with pytest.raises(Failure, match=r"boards\.pico\.extra, line 2: `getattr\(self\._i2c, name\)`"):
        firmware.build(firmware.PICO)
