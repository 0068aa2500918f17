"""The package's definitions, and which of them each one names. The source is read, never run."""

import ast
from dataclasses import dataclass, field
from functools import cached_property
from importlib.util import resolve_name
from pathlib import Path

import numpy as np
from scipy import stats

# A variable of unknown class may be one of these, so their methods' names prove nothing.
FOREIGN = dict, list, set, str, Path, np.ndarray, np.random.Generator, stats.rv_continuous


@dataclass(eq=False)
class Definition:
    """A module, a class, a function or a module's constant."""

    name: str
    node: ast.AST
    parent: "Definition | None" = None
    members: dict = field(default_factory=dict, repr=False)
    # Of a module only. An import maps a name to the module and the name that it comes from.
    imports: dict = field(default_factory=dict, repr=False)
    path: str = ""
    lines: list = field(default_factory=list, repr=False)

    def __post_init__(self):
        if isinstance(self.node, ast.Module | ast.ClassDef):
            for node in self.node.body:
                if name := self._bound_by(node):
                    self.members[name] = Definition(f"{self.name}.{name}", node, self)

    def _bound_by(self, node):
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                return name
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                return None if self.is_class else name

    @property
    def module(self):
        return self.parent.module if self.parent else self

    @property
    def is_class(self):
        return isinstance(self.node, ast.ClassDef)

    @property
    def is_constant(self):
        return isinstance(self.node, ast.Assign | ast.AnnAssign)

    @property
    def docstring(self):
        return "" if self.is_constant else ast.get_docstring(self.node) or ""


class Source:
    def __init__(self, package):
        """Read every module in the folder `package`."""
        self.modules = {}
        for file in sorted(package.rglob("*.py")):
            path, text = file.relative_to(package.parent), file.read_text(encoding="utf-8")
            name = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
            module = Definition(name, ast.parse(text), path=path.as_posix(), lines=text.split("\n"))
            for node in ast.walk(module.node):
                if isinstance(node, ast.ImportFrom):
                    relative = "." * node.level + (node.module or "")
                    origin = resolve_name(relative, ".".join(path.parent.parts))
                    module.imports |= {a.asname or a.name: (origin, a.name) for a in node.names}
            self.modules[name] = module

    def find(self, dotted):
        """The definition that a dotted name leads to, through any imports, or None."""
        first, *rest = dotted.split(".")
        found = self.modules.get(first)
        while rest and found:
            name = rest.pop(0)
            # A package may export a function under the name of the module that holds it.
            found = (rest and self.modules.get(f"{found.name}.{name}")) or self._member(found, name)
        return found

    def _bases(self, owner):
        return [self._meaning(base, owner.module, {}) for base in owner.node.bases]

    def _member(self, scope, name):
        if scope is None:
            return None
        if name in scope.members:
            return scope.members[name]
        if scope.is_class:
            return next(filter(None, (self._member(b, name) for b in self._bases(scope))), None)
        origin, original = scope.imports.get(name, (scope.name, name))
        if (origin, original) == (scope.name, name):
            return self.modules.get(f"{scope.name}.{name}")
        return self._member(self.modules.get(origin), original)

    def _field(self, owner, name):
        """The class of a field, which is annotated in the class or as a parameter of `__init__`."""
        if not (owner and owner.is_class):
            return None
        init = owner.members.get("__init__")
        for node in [*owner.node.body, *(init.node.args.args if init else ())]:
            match node:
                case ast.AnnAssign(target=ast.Name(id=declared)) | ast.arg(arg=declared):
                    if declared.lstrip("_") == name.lstrip("_"):
                        return self._meaning(node.annotation, owner.module, {})
        return next(filter(None, (self._field(base, name) for base in self._bases(owner))), None)

    def _meaning(self, node, module, local):
        """What an expression names. `local` gives each local variable's class, if it is known."""
        match node:
            case ast.Name(id=name) | ast.Constant(value=str(name)):
                return local[name] if name in local else self._member(module, name)
            case ast.Attribute(value=value, attr=name):
                owner = self._class_of(value, module, local)
                return self._member(owner, name) or self._field(owner, name)
            case ast.Call(func=inner) | ast.Subscript(value=inner):
                return self._class_of(inner, module, local)
            case ast.BinOp(left=inner, op=ast.BitOr(), right=ast.Constant(value=None)):
                return self._meaning(inner, module, local)

    def _class_of(self, node, module, local):
        """As `_meaning`, but a function or a property stands for the class that it returns."""
        found = self._meaning(node, module, local)
        if found and isinstance(found.node, ast.FunctionDef):
            return self._meaning(found.node.returns, found.module, {"Self": found.parent})
        return found

    def _locals(self, definition):
        local = {}
        if isinstance(definition.node, ast.FunctionDef):
            for node in ast.walk(definition.node):
                match node:
                    case ast.arg(arg="self" | "cls" as name) if definition.parent.is_class:
                        local[name] = definition.parent
                        local["super"] = next(iter(self._bases(definition.parent)), None)
                    case ast.arg(arg=name, annotation=annotation):
                        local[name] = self._meaning(annotation, definition.module, {})
                    case ast.Assign(targets=[ast.Name(id=name)], value=ast.Call() as call):
                        local[name] = self._meaning(call, definition.module, local)
                    case ast.Name(id=name, ctx=ast.Store()):
                        local.setdefault(name, None)
                    case ast.FunctionDef(name=name) if node is not definition.node:
                        local[name] = None
        return local

    @cached_property
    def _methods(self):
        """The methods that a call can be traced to by its name alone."""
        found = {}
        for module in self.modules.values():
            for owner in module.members.values():
                for name, method in owner.members.items():
                    foreign = any(hasattr(kind, name) for kind in FOREIGN)
                    found[name] = None if foreign or name in found else method
        return found

    def named_in(self, definition, nodes):
        """Each name among the `nodes` of `definition` that is one of the package's, as
        (node, its definition)."""
        module, local = definition.module, self._locals(definition)
        called = {node.func for node in nodes if isinstance(node, ast.Call)}
        for node in nodes:
            match node:
                case ast.Name(id=name, ctx=ast.Load()) if name not in local:
                    target = self._member(module, name)
                case ast.Attribute(attr=name, value=value):
                    owner = self._class_of(value, module, local)
                    target = self._member(owner, name)
                    unknown = not owner or owner.is_constant
                    if unknown and node in called and _is_variable(value, local):
                        target = self._methods.get(name)
                case _:
                    continue
            # Type aliases and the context `mp` are on every line, and are no mathematics.
            if target and target.parent and target is not definition:
                wanted = not target.is_constant or node in called or name.isupper()
                if wanted and _face(target) == _face(definition):
                    yield node, target


def _is_variable(node, local):
    """Whether `node` is a local variable or a part of one, and so no other library's module."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return isinstance(node, ast.Name) and node.id in local


def _face(definition):
    return definition.name.startswith("stablefp.reference")
