"""Small faults in a module's source, and the means to import the package with one of them."""

import ast
import sys
from importlib.machinery import SourceFileLoader
from typing import NamedTuple

_SWAPS = {
    ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.Div: ast.Mult, ast.Pow: ast.Mult,
    ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq, ast.And: ast.Or, ast.Or: ast.And,
}  # fmt: skip


class Fault(NamedTuple):
    path: str
    line: int
    place: int  # among the nodes of the module
    kind: str


def _changes(node):
    """Each kind of fault that fits the node, with what it turns into."""
    match node:
        case ast.BinOp(left, op, right) if type(op) in _SWAPS:
            yield "operator", lambda: ast.BinOp(left, _SWAPS[type(op)](), right)
            yield "left operand only", lambda: left
            yield "right operand only", lambda: right
        case ast.AugAssign(target, op, value) if type(op) in _SWAPS:
            yield "operator", lambda: ast.AugAssign(target, _SWAPS[type(op)](), value)
        case ast.BoolOp(op, values):
            yield "connective", lambda: ast.BoolOp(_SWAPS[type(op)](), values)
        case ast.Compare(left, [op], others) if type(op) in _SWAPS:
            yield "comparison", lambda: ast.Compare(left, [_SWAPS[type(op)]()], others)
        case ast.UnaryOp(ast.USub() | ast.Not(), operand):
            yield "negation dropped", lambda: operand
        case ast.Constant(value) if type(value) is int:
            yield "off by one", lambda: ast.Constant(value + 1)


def faults_in(path):
    """Those inside functions, on each line."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    functions = (x for x in ast.walk(tree) if isinstance(x, ast.FunctionDef))
    inside = {node for x in functions for line in x.body for node in ast.walk(line)}
    for place, node in enumerate(ast.walk(tree)):
        if node in inside:
            yield from (Fault(str(path), node.lineno, place, kind) for kind, _ in _changes(node))


def planted(fault):
    """The module's tree with the fault in it, and the fault in words."""
    with open(fault.path, encoding="utf-8") as source:
        tree = ast.parse(source.read())
    old = list(ast.walk(tree))[fault.place]
    new = dict(_changes(old))[fault.kind]()

    class Planter(ast.NodeTransformer):
        def visit(self, node):
            return ast.copy_location(new, old) if node is old else self.generic_visit(node)

    words = f"{ast.unparse(old)[:60]}  =>  {ast.unparse(new)[:60]}"
    return ast.fix_missing_locations(Planter().visit(tree)), words


def import_with(fault):
    """No file is changed: the module is compiled from its tree when it is imported."""
    assert "symclear" not in sys.modules
    get_code = SourceFileLoader.get_code

    def with_the_fault(loader, name):
        if loader.path != fault.path:
            return get_code(loader, name)
        return compile(planted(fault)[0], fault.path, "exec")

    SourceFileLoader.get_code = with_the_fault
