"""Takes out of the firmware's source what only a reader or a type checker needs, before it is compiled.

MicroPython folds a `const` only within its own module. One that is imported costs a name and a
dictionary entry in every module that uses it, and a look-up at every use. Here each is replaced by
its value. The blocks under `if TYPE_CHECKING` are dropped, and so is the import of `const`, which the
compiler knows by itself. Every line keeps its number, so a crash report still points into the source.

A constant that is also reached in a way that is not followed here stays as it is. Source that would
change in meaning raises SyntaxError, with its module and line.
"""

import ast
from collections.abc import Iterable, Iterator, Mapping

from threadgauge.device._unsafe import bindings, refusal, refuse_hidden_names, spelt_name

Edit = tuple[ast.stmt | ast.expr, str]  # a node, and the text that takes its place
Constants = dict[str, int]
_Mentions = dict[ast.AST, tuple[str, int]]  # nodes that define, import or read a constant: its name and value

_FLAG = "TYPE_CHECKING"
_FUNCTION = ast.FunctionDef | ast.AsyncFunctionDef


def shrink(sources: Mapping[str, bytes]) -> dict[str, bytes]:
    """`sources` are by module name, such as "gaugefw.keys"."""
    trees = {module: ast.parse(source, module) for module, source in sources.items()}
    constants = {module: _defined(tree) for module, tree in trees.items()}
    nodes = {module: _running(tree.body) for module, tree in trees.items()}
    mentions: _Mentions = {}
    for module, tree in trees.items():
        refuse_hidden_names(module, nodes[module])
        _refuse_other_uses_of_dropped_names(module, nodes[module])
        for scope in (tree, *(node for node in nodes[module] if isinstance(node, _FUNCTION))):
            mentions |= _mentions(module, scope, constants)
    staying = set(_reached_otherwise(nodes, mentions))
    imports = (node for each in nodes.values() for node in each if isinstance(node, ast.ImportFrom))
    left = [(node.module, each.name) for node in imports for each in node.names if each not in mentions]
    # Folding may leave nothing that imports a module, and then what it does would not be done.
    for module in trees.keys() - {source for source, _ in left}:
        if _acts(trees[module]):
            staying.update(constants[module])
    # To be safe, a constant stays defined while anything of its name is still imported.
    imported = {name for _, name in left}
    folded = {
        node: value
        for node, (name, value) in mentions.items()
        if name not in staying
        and not (isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store) and name in imported)
    }
    return {
        module: _apply(sources[module], list(_edits(tree, nodes[module], folded)))
        for module, tree in trees.items()
    }


def _reached_otherwise(nodes: Mapping[str, list[ast.AST]], mentions: _Mentions) -> Iterator[str]:
    """The names that are taken from a module or another object in a way that `_mentions` does not follow."""
    held = {(module, mentions[node][0]) for module in nodes for node in nodes[module] if node in mentions}
    for node in (node for each in nodes.values() for node in each if node not in mentions):
        if isinstance(node, ast.ImportFrom):
            unfollowed = (each.name for each in node.names if each not in mentions)
            yield from (name for name in unfollowed if (node.module, name) in held)
        elif isinstance(node, ast.Attribute):
            yield node.attr
        elif name := spelt_name(node):
            yield name


def _defined(tree: ast.Module) -> Constants:
    """The public constants that are plain numbers. The compiler itself folds those with an underscore."""
    found = {}
    for node in tree.body:
        match node:
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"), [ast.Constant(int(value))])):
                if not name.startswith("_"):
                    found[name] = value
    return found


def _is_for_type_checker(node: ast.stmt) -> bool:
    match node:
        case ast.If(ast.Name(name), _, []) | ast.Assign([ast.Name(name)], ast.Constant(False)):
            return name == _FLAG
    return False


def _running(body: Iterable[ast.stmt]) -> list[ast.AST]:
    """Every node but those for the type checker."""
    return [each for node in body if not _is_for_type_checker(node) for each in ast.walk(node)]


def _statements(scope: ast.AST) -> Iterator[ast.AST]:
    """Those of this module or function itself, without those of the functions and classes in it."""
    for node in ast.iter_child_nodes(scope):
        if isinstance(node, ast.ExceptHandler) or (
            isinstance(node, ast.stmt) and not _is_for_type_checker(node)
        ):
            yield node
            if not isinstance(node, _FUNCTION | ast.ClassDef):
                yield from _statements(node)


def _acts(tree: ast.Module) -> bool:
    """Whether importing it plainly does more than define names."""
    for node in _statements(tree):
        match node:
            case (
                ast.Expr(ast.Call())
                | ast.Assign([ast.Attribute() | ast.Subscript(), *_])
                | ast.AugAssign(ast.Attribute() | ast.Subscript())
            ):
                return True
    return False


def _refuse_other_uses_of_dropped_names(module: str, nodes: list[ast.AST]) -> None:
    allowed: set[ast.AST] = set()
    for node in nodes:
        match node:
            case ast.Assign([ast.Name()], ast.Call(ast.Name("const") as function)):
                allowed.add(function)
            case ast.Name("const") | ast.alias("const", str()) if node not in allowed:
                raise refusal(module, node, "is only for `NAME = const(...)`")
            case ast.Name(name) if name == _FLAG:
                raise refusal(module, node, "must be False, and is only for a top-level `if` with no `else`")


def _mentions(module: str, scope: ast.Module | _FUNCTION, constants: Mapping[str, Constants]) -> _Mentions:
    """Of the constants that this module or function defines or imports, by name or with their module."""
    origins: dict[ast.AST, tuple[str, str]] = {}  # the module and name that a binding stands for
    for statement in _statements(scope):
        match statement:
            case ast.ImportFrom(str(source), names):
                origins |= {each: (source, each.name) for each in names}
            case ast.Assign([ast.Name(name) as target], ast.Call(ast.Name("const"))):
                if isinstance(scope, ast.Module) and (module, name) not in origins.values():
                    origins[target] = (module, name)
    if not origins:
        return {}
    nodes = _running(scope.body)
    found: _Mentions = {}
    values, modules = {}, {}
    for name, node in bindings(origins):
        source, original = origins[node]
        if name == original and name in constants.get(source, {}):
            found[node] = values[name] = (name, constants[source][name])
        modules[name] = constants.get(f"{source}.{original}", {})
    relied_on = set(values)
    for node in nodes:
        match node:
            case ast.Name(name, ast.Load()) if name in values:
                found[node] = values[name]
            case ast.Attribute(ast.Name(owner), name, ast.Load()) if name in modules.get(owner, {}):
                found[node] = (name, modules[owner][name])
                relied_on.add(owner)
    meanings = {name: origins[node] for name, node in reversed(list(bindings(origins)))}
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            origins |= {each: (node.module or "", each.name) for each in node.names}
    arguments = [] if isinstance(scope, ast.Module) else list(ast.walk(scope.args))
    for name, node in bindings(arguments + nodes):
        if name in relied_on and origins.get(node) != meanings[name]:
            raise refusal(module, node, f"gives {name} a second meaning, where it is folded: rename one")
    return found


def _edits(tree: ast.Module, nodes: list[ast.AST], folded: Mapping[ast.AST, int]) -> Iterator[Edit]:
    yield from ((node, "pass") for node in tree.body if _is_for_type_checker(node))
    for node in nodes:
        match node:
            case ast.ImportFrom(source, names):
                others = [each for each in names if each not in folded and each.name != "const"]
                if others != names:
                    yield node, ast.unparse(ast.ImportFrom(source, others, 0)) if others else "pass"
            case ast.Assign([target]) if target in folded:
                yield node, "pass"
            case ast.Name(_, ast.Load()) | ast.Attribute() if node in folded:
                yield node, f"({folded[node]})"


def _apply(source: bytes, edits: list[Edit]) -> bytes:
    lines = source.splitlines(keepends=True)
    for node, text in sorted(edits, key=lambda edit: (edit[0].lineno, edit[0].col_offset), reverse=True):
        first, last = node.lineno - 1, (node.end_lineno or node.lineno) - 1
        joined = lines[first][: node.col_offset] + text.encode() + lines[last][node.end_col_offset :]
        lines[first : last + 1] = [joined] + [b"\n"] * (last - first)
    return b"".join(lines)
