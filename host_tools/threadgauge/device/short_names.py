"""Gives the firmware's private names short ones, the same few in every module, before it is compiled.

MicroPython keeps every name that it has ever loaded in RAM, at about twenty bytes each, and searches
them all for each name in each module that it loads. A name that begins with an underscore belongs to
its module, and to those that inherit from its classes. An argument that nobody passes by name takes
a name that MicroPython has built in. A crash report keeps its files and line numbers.

A private name that any module reaches in another way stays as it is in all of them. Source that would
change in meaning raises SyntaxError, with its module and line.
"""

import ast
import io
import itertools
import re
import string
import symtable
import tokenize
from collections.abc import Iterator, Mapping

from threadgauge.device import _unsafe

_PRIVATE = re.compile(r"_[A-Za-z]\w*")
# A .mpy file has a number for each of these, so they cost no RAM and no search (py/makeqstrdata.py).
_BUILT_IN = """append clear close copy count endswith extend find format from_bytes get index insert isalpha
    isdigit islower isspace isupper items join keys little lower lstrip pop popitem readinto readline remove
    replace reverse rfind rindex rsplit rstrip send sep setdefault sort split startswith stop strip throw
    to_bytes update upper values"""
_CALLED_FROM_OUTSIDE = ("gaugefw.main",)  # by a board's own program, which may name the arguments


def shorten(sources: Mapping[str, bytes]) -> dict[str, bytes]:
    """`sources` are by module name, such as "gaugefw.keys"."""
    trees = {module: ast.parse(source, module) for module, source in sources.items()}
    nodes = {module: list(ast.walk(tree)) for module, tree in trees.items()}
    for module in trees:
        _unsafe.refuse_hidden_names(module, nodes[module])
    _unsafe.refuse_hidden_keywords(nodes)
    staying = {name for module in trees for name in _foreign_names(module, nodes[module])}
    given: dict[str, dict[str, str]] = {}

    def names_for(module: str, heirs: tuple[str, ...] = ()) -> dict[str, str]:
        """One object has the attributes of all its classes, so a module carries on from its bases' names."""
        if module not in given:
            names: dict[str, str] = {}
            for source, base in _base_modules(module, nodes[module], trees):
                if source in heirs:
                    raise _unsafe.refusal(module, base, "makes a ring of modules that inherit: move a class")
                fewer, names = sorted((names, names_for(source, (*heirs, module))), key=len)
                if not fewer.items() <= names.items():
                    raise _unsafe.refusal(
                        module, base, "is a base from a second, unrelated module: move a class"
                    )
            fresh = sorted(_own_names(nodes[module]) - staying - names.keys())
            free = (name for name in _short_names() if name not in staying)
            given[module] = names | dict(zip(fresh, itertools.islice(free, len(names), None), strict=False))
        return given[module]

    keywords = {node.arg for each in nodes.values() for node in each if isinstance(node, ast.keyword)}
    shortened = {}
    for module, source in sources.items():
        arguments = {} if module in _CALLED_FROM_OUTSIDE else _argument_names(trees[module], keywords)
        shortened[module] = _renamed(source.decode(), arguments | names_for(module)).encode()
    return shortened


def _argument_names(tree: ast.Module, keywords: set[str | None]) -> dict[str, str]:
    """For the names that this module uses for arguments and local variables, and for nothing else."""
    nodes = list(ast.walk(tree))
    arguments = {node.arg for node in nodes if isinstance(node, ast.arg)}
    others = {
        "self",
        *keywords,
        *_global_names(symtable.symtable(ast.unparse(tree), "", "exec")),
        *_names_outside_functions(tree),
    }
    for node in nodes:
        match node:
            case ast.Attribute(_, name) | ast.FunctionDef(name) | ast.AsyncFunctionDef(name):
                others.add(name)
            case ast.ClassDef(name):
                others.update((name, *_names_outside_functions(node)))
            case ast.Global(names):
                others.update(names)
            case ast.Import() | ast.ImportFrom():
                others.update(re.findall(r"\w+", ast.unparse(node)))
    taken = others | {node.id for node in nodes if isinstance(node, ast.Name)}
    taken |= {name for name, _ in _unsafe.bindings(nodes)}
    free = [name for name in _BUILT_IN.split() if name not in taken]
    return dict(zip(sorted(arguments - others), free, strict=False))


def _global_names(scope: symtable.SymbolTable) -> Iterator[str]:
    """Those that some function looks up in its module, or among the built-in ones."""
    yield from (symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global())
    for inner in scope.get_children():
        yield from _global_names(inner)


def _names_outside_functions(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Name):
        yield node.id
    elif not isinstance(node, ast.FunctionDef):
        for child in ast.iter_child_nodes(node):
            yield from _names_outside_functions(child)


def _short_names() -> Iterator[str]:
    for length in itertools.count(1):
        yield from (
            "_" + "".join(letters) for letters in itertools.product(string.ascii_letters, repeat=length)
        )


def _base_modules(
    module: str, nodes: list[ast.AST], trees: Mapping[str, ast.Module]
) -> Iterator[tuple[str, ast.expr]]:
    """The other modules from which this one's classes take their bases, each with the base."""
    sources = {
        each: getattr(node, "module", each.name)
        for node in nodes
        if isinstance(node, ast.Import | ast.ImportFrom)
        for each in node.names
    }
    packages = {name.partition(".")[0] for name in trees}
    unclear = "is a base that cannot be traced: import it by its own name from the module that defines it"
    for base in (base for node in nodes if isinstance(node, ast.ClassDef) for base in node.bases):
        root, dotted, _ = ast.unparse(base).partition(".")
        if not re.fullmatch(r"[\w.]+", ast.unparse(base)):
            raise _unsafe.refusal(module, base, unclear)
        for binding in (node for name, node in _unsafe.bindings(nodes) if name == root):
            match binding:
                case ast.ClassDef() if not dotted:
                    pass
                case ast.alias() if sources[binding].partition(".")[0] not in packages:
                    pass  # one of MicroPython's own
                case ast.alias(name, None) if not dotted and _defines(trees.get(sources[binding]), name):
                    yield sources[binding], base
                case _:
                    raise _unsafe.refusal(module, base, unclear)


def _defines(tree: ast.Module | None, name: str) -> bool:
    return tree is not None and any(
        isinstance(node, ast.ClassDef) and node.name == name for node in tree.body
    )


def _own_names(nodes: list[ast.AST]) -> set[str]:
    names = {name for name, _ in _unsafe.bindings(nodes)}
    for node in nodes:
        match node:
            case ast.Name(name) | ast.Attribute(_, name):
                names.add(name)
    return set(filter(_PRIVATE.fullmatch, names))


def _foreign_names(module: str, nodes: list[ast.AST]) -> Iterator[str]:
    """Those that are imported, spelt in a string, passed as keywords or taken from another object."""
    methods = (each for node in nodes if isinstance(node, ast.ClassDef) for each in node.body)
    selves = {first for each in methods if isinstance(each, ast.FunctionDef) for first in each.args.args[:1]}
    for name, node in _unsafe.bindings(nodes):
        if name == "self" and node not in selves:
            raise _unsafe.refusal(module, node, "is not the first argument of a method: rename it")
    harmless: set[ast.AST] = set()
    for node in nodes:
        match node:
            case ast.Attribute(ast.Name("self")):
                pass
            case ast.Call(_, arguments) if _unsafe.spelt_name(node) and _unsafe.is_harmless(module, node):
                harmless.update(arguments)
            case ast.Attribute(_, name) | ast.keyword(str(name)) | ast.Constant(str(name)):
                if node not in harmless:
                    yield name
            case ast.alias(name) | ast.ImportFrom(str(name)):
                yield from name.split(".")


def _renamed(source: str, names: Mapping[str, str]) -> str:
    lines = io.StringIO(source).readlines()  # as the tokenizer counts them, which splitlines does not
    for token in reversed(list(tokenize.generate_tokens(io.StringIO(source).readline))):
        if token.type == tokenize.NAME and token.string in names:
            (row, start), (_, end) = token.start, token.end
            lines[row - 1] = lines[row - 1][:start] + names[token.string] + lines[row - 1][end:]
    return "".join(lines)
