"""Refuses the source that shrink.py and short_names.py would change in meaning.

Both go by the names that are spelt out in the source. So a name may not be made up at run time, nor
come from a place that they cannot see.
"""

import ast
from collections.abc import Iterable, Iterator, Mapping

_BY_NAME = ("getattr", "hasattr", "setattr", "delattr")
_ALL_NAMES = ("dir", "eval", "exec", "globals", "locals", "vars")
_OWN_NAMES = ("__dict__", "__globals__", "__name__", "__qualname__")
# By module, the expressions that look up a name which is neither folded nor shortened.
_HARMLESS = {
    # The name is a module's, in its package.
    "gaugefw.loading": (
        "getattr(sys.modules.get(package), last, None)",
        "delattr(sys.modules[package], last)",
    ),
    # One object is copied to another of its class, whatever the names are.
    "gaugefw.storage.run": ("self._tallies.get(str(step), tally).__dict__", "setattr(tally, name, value)"),
    # The objects are MicroPython's own.
    "gaugefw.selftest.checks": ("getattr(system, '_machine', sys.platform)",),
    "boards.common.bus": ("getattr(self._i2c, name)",),
}


def refusal(module: str, node: ast.AST, reason: str) -> SyntaxError:
    construct = ast.unparse(node).partition("\n")[0]
    return SyntaxError(f"{module}, line {getattr(node, 'lineno', 0)}: `{construct}` {reason}")


def is_harmless(module: str, node: ast.AST) -> bool:
    return module in _HARMLESS and isinstance(node, ast.expr) and ast.unparse(node) in _HARMLESS[module]


def spelt_name(node: ast.AST) -> str | None:
    """The "x" of `getattr(thing, "x")` and its like."""
    match node:
        case ast.Call(ast.Name(function), [_, ast.Constant(str(name)), *_]) if function in _BY_NAME:
            return name
    return None


def bindings(nodes: Iterable[ast.AST]) -> Iterator[tuple[str, ast.AST]]:
    """Each name that one of the nodes gives a meaning to, with that node."""
    for node in nodes:
        match node:
            case (
                ast.Name(name, ast.Store() | ast.Del())
                | ast.arg(name)
                | ast.FunctionDef(name)
                | ast.AsyncFunctionDef(name)
                | ast.ClassDef(name)
                | ast.ExceptHandler(_, str(name))
            ):
                yield name, node
            case ast.alias(name, other):
                yield other or name.partition(".")[0], node
            case ast.Global(names) | ast.Nonlocal(names):
                yield from ((name, node) for name in names)


def refuse_hidden_names(module: str, nodes: Iterable[ast.AST]) -> None:
    """`nodes` have each parent before its children, as from `ast.walk`."""
    allowed: set[ast.AST] = set()
    for node in nodes:
        match node:
            case ast.JoinedStr():
                raise refusal(module, node, "hides names in an f-string: use %")
            case ast.ImportFrom(_, [ast.alias("*")]):
                raise refusal(module, node, "hides what it imports: list the names")
            case ast.ImportFrom(level=level) if level:
                raise refusal(module, node, "is a relative import: name the module in full")
            case ast.Call(ast.Name("type"), [_, _, _]):
                raise refusal(module, node, "hides a class: use a class statement")
            case ast.Call(ast.Name(name) as function) if name in _BY_NAME:
                if not spelt_name(node) and not is_harmless(module, node):
                    raise refusal(module, node, "makes up a name at run time: spell it out")
                allowed.add(function)
            case ast.Name(name) if name in _BY_NAME + _ALL_NAMES and node not in allowed:
                raise refusal(module, node, "finds names at run time: spell them out")
            case ast.Attribute(_, name) if name in _OWN_NAMES and not is_harmless(module, node):
                raise refusal(module, node, "finds names at run time: spell them out")


def refuse_hidden_keywords(modules: Mapping[str, list[ast.AST]]) -> None:
    """`**` is only for `dict`, and for a method that has no argument to be renamed."""
    any_keyword, others = set(), set()
    for nodes in modules.values():
        for node in nodes:
            match node:
                case ast.FunctionDef(name, ast.arguments([], [ast.arg("self")], _, [], _, ast.arg())):
                    any_keyword.add(name)
                case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Attribute(_, name, ast.Store()):
                    others.add(name)
    for module, nodes in modules.items():
        for node in nodes:
            if isinstance(node, ast.Call) and any(each.arg is None for each in node.keywords):
                match node.func:
                    case ast.Name("dict") if "dict" not in dict(bindings(nodes)):
                        continue
                    case ast.Attribute(_, name) if name in any_keyword - others:
                        continue
                raise refusal(module, node, "hides the names of its arguments: spell them out")
