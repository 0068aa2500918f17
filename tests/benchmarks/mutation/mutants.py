"""The mutants of a function: each is its code with one slip in a formula.

The slips are an exponent made 7, a constant raised by 1, an operator exchanged, a minus sign lost,
two arguments swapped, two callees swapped, and a function of mpmath taken for its neighbour.

Only what decides the value is mutated. That leaves out:

- conditions, argument checks and error messages;
- whatever sets a precision, a cost, a cut-off or a quadrature's scale, since the value must not
  depend on it;
- any variable that serves only these;
- slips that change nothing, such as swapping the arguments of `min`.
"""

import ast
import copy
import inspect
import re
from itertools import combinations, pairwise
from typing import NamedTuple

# What concerns precision or cost: the names of such values, and of such functions.
AMOUNT = re.compile(r"(\w*_)?(seconds|bits|prec)", re.IGNORECASE)
TUNING = re.compile(
    r"allow_\w+|charge|estimate|check_cancellation|accuracy|target|mag"
    r"|highest_order|first_index|is_short|thinness|decay"
)
# The parameters by which a numerical routine is told where to look.
HINTS = {"scale", "invert.depth", "laplace_transform.depth", "laplace_transform.alpha"}
SYMMETRIC = {"min", "max", "beta", "hypot", "gcd", "lcm", "Identity"}
OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.Pow: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
}
_PAIRS = "gamma rgamma, sin cos, sinpi cospi, exp expm1, log log1p, min max, floor ceil, erf erfc"
NEIGHBOURS = {a: b for pair in map(str.split, _PAIRS.split(",")) for a, b in (pair, pair[::-1])}


class Mutant(NamedTuple):
    """`changes` maps nodes to their replacements, and `statement` holds the first of them."""

    changes: dict
    statement: ast.stmt

    def apply(self, tree):
        # A copy takes each node that is in its memo as already made.
        return copy.deepcopy(tree, {id(old): new for old, new in self.changes.items()})

    def __str__(self):
        return "; ".join(f"{ast.unparse(a)} → {ast.unparse(b)}" for a, b in self.changes.items())


def name_of(node):
    return getattr(node, "attr", None) or getattr(node, "id", "")


def is_sign(node):
    """Whether `node` is a power of -1."""
    return isinstance(node, ast.BinOp) and ast.unparse(node).startswith("(-1) **")


def edited(node, **fields):
    return type(node)(**{**dict(ast.iter_fields(node)), **fields})


class Formulas:
    """The expressions of a function that decide its value. `names` are its module's."""

    def __init__(self, tree, names):
        self.names, self.tuned = names, set()
        for node in sorted(ast.walk(tree), key=lambda node: getattr(node, "lineno", 0)):
            if isinstance(node, ast.Assign) and self.is_tuning(node.value):
                self.tuned |= {name_of(name) for name in ast.walk(node.targets[0])}
        self.needed = set()
        while True:
            self.nodes = dict(pair for s in tree.body for pair in self.walk(s, s))
            read = {node.id for node in self.nodes if isinstance(node, ast.Name)}
            if read <= self.needed:
                break
            self.needed |= read

    def callee(self, call):
        """The module-level object that is called, seen through `inline`, or None."""
        node = call.func
        if isinstance(node, ast.Call) and name_of(node.func) == "inline":
            node = node.args[0]
        if isinstance(node, ast.Attribute):
            return getattr(self.names.get(name_of(node.value)), node.attr, None)
        return self.names.get(name_of(node))

    def is_check(self, call):
        home = getattr(self.callee(call), "__module__", None) or ""
        return home.endswith((".arguments", "._checks"))

    def is_tuning(self, node):
        match node:
            case ast.Name() | ast.Attribute():
                return name_of(node) in self.tuned or bool(AMOUNT.fullmatch(name_of(node)))
            case ast.Call(func=func) if TUNING.fullmatch(name_of(func)):
                return True
            case ast.Call(func=func, args=parts) if name_of(func) in {"int", "ceil", *SYMMETRIC}:
                pass
            case ast.Call(func=func):
                parts = [func]
            case ast.BinOp() | ast.UnaryOp():
                parts = ast.iter_child_nodes(node)
            case _:
                return False
        return any(map(self.is_tuning, parts))

    def arguments(self, call):
        """The arguments of `call` that are no hint to a numerical routine."""
        callee, names = self.callee(call), []
        if inspect.isfunction(callee):
            names = list(inspect.signature(callee).parameters)
        pairs = [("".join(names[place : place + 1]), a) for place, a in enumerate(call.args)]
        pairs += [(keyword.arg or "", keyword.value) for keyword in call.keywords]
        return [
            value
            for name, value in pairs
            if not (AMOUNT.fullmatch(name) or {name, f"{name_of(call.func)}.{name}"} & HINTS)
        ]

    def walk(self, node, statement):
        """Each node under `node` that decides the value, with the statement that it is in."""
        if self.is_tuning(node):
            return
        statement = node if isinstance(node, ast.stmt) else statement
        yield node, statement
        match node:
            case ast.Raise() | ast.Assert() | ast.Compare() | ast.JoinedStr():
                inner = []
            case ast.If() | ast.While():
                inner = node.body + node.orelse
            case ast.IfExp():
                inner = [node.body, node.orelse]
            case ast.comprehension():
                inner = [node.iter]
            case ast.FunctionDef():
                inner = node.body if node.name in self.needed else []
            case ast.Assign(targets=[target]) | ast.AnnAssign(target=target):
                bound = {name.id for name in ast.walk(target) if isinstance(name, ast.Name)}
                inner = [node.value] if node.value and bound & self.needed else []
            case ast.Expr(value=ast.Call(func=ast.Name())):
                inner = []  # A function that is called for no value can only refuse.
            case ast.Call() if self.is_check(node):
                inner = [name for name in ast.walk(node) if isinstance(name, ast.Name)]
            case ast.Call():
                inner = [node.func, *self.arguments(node)]
            case _:
                inner = ast.iter_child_nodes(node)
        for child in inner:
            yield from self.walk(child, statement)

    def slips(self, node):
        """What may stand in place of `node`."""
        match node:
            case ast.Constant(value=value) if type(value) in (int, float):
                yield ast.Constant(value + 1)
            case ast.UnaryOp(op=ast.USub()):
                yield node.operand
            case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
                if isinstance(op, ast.Pow) and isinstance(node, ast.BinOp):
                    yield edited(node, right=ast.Constant(7))
                if not is_sign(getattr(node, "right", None)):
                    yield edited(node, op=OPERATORS[type(op)]())
            case ast.Call(func=func, args=args) if not self.is_check(node):
                if other := NEIGHBOURS.get(name_of(func)):
                    field = "attr" if isinstance(func, ast.Attribute) else "id"
                    yield edited(node, func=edited(func, **{field: other}))
                for (i, a), (j, b) in pairwise(enumerate(args)):
                    if name_of(func) not in SYMMETRIC and a in self.nodes and b in self.nodes:
                        yield edited(node, args=[*args[:i], b, a, *args[j + 1 :]])

    def mutants(self):
        # In the exponent of -1, a sum is as good as a difference.
        parities = {n.right for n in self.nodes if is_sign(n) and isinstance(n.op, ast.Pow)}
        for node, statement in self.nodes.items():
            additive = isinstance(getattr(node, "op", None), ast.Add | ast.Sub)
            if not (node in parities and additive):
                for slip in self.slips(node):
                    if ast.dump(slip) != ast.dump(node):
                        yield Mutant({node: slip}, statement)
        calls = [
            node
            for node in self.nodes
            if isinstance(node, ast.Call) and hasattr(self.callee(node), "__wrapped__")
        ]
        for a, b in combinations(calls, 2):
            if len(a.args) == len(b.args) and self.callee(a) is not self.callee(b):
                yield Mutant({a.func: b.func, b.func: a.func}, self.nodes[a])
