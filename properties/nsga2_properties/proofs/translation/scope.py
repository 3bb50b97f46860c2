"""What each name stands for at one place in a module, and the Coq type of each annotation."""

import ast
import builtins
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from nsga2_properties.proofs.translation.known import IMPORTS, PROBLEM_FIELDS, TYPES
from nsga2_properties.proofs.translation.refusal import refusal

# A variable must not hide a name that Python or a generated term relies on.
_TAKEN = {*dir(builtins), *(name for names in IMPORTS.values() for name in names)}
_TAKEN |= {"true", "false", "tt"}


@dataclass
class Module:
    value_type: str  # what `Value` means here
    imported: set[str] = field(default_factory=set)
    functions: dict[str, ast.FunctionDef] = field(default_factory=dict)
    classes: dict[str, ast.ClassDef] = field(default_factory=dict)
    constants: dict[str, ast.Dict] = field(default_factory=dict)

    def defines(self, name: str) -> bool:
        return name in self.functions or name in self.classes or name in self.constants

    def has_its_usual_meaning(self, name: str) -> bool:
        return name in self.imported or hasattr(builtins, name)

    def fields(self, record: str) -> list[str]:
        members = self.classes[record].body
        return [ast.unparse(x.target) for x in members if isinstance(x, ast.AnnAssign)]

    def owner(self, attribute: ast.Attribute) -> str:
        """The class that has this attribute. If the object is of another, Coq refuses the model."""
        for name, record in self.classes.items():
            properties = [x.name for x in record.body if isinstance(x, ast.FunctionDef)]
            if attribute.attr in self.fields(name) + properties:
                return name
        if attribute.attr in PROBLEM_FIELDS:
            return "Problem"
        raise refusal(attribute)

    def coq_type(self, annotation: ast.expr | None, of: ast.AST) -> str:
        """`Iterable` and `Callable` are missing, so no iterator or closure can be stored."""
        text = ast.unparse(annotation) if annotation else ""
        match annotation:
            case _ if text in TYPES:
                return TYPES[text]
            case ast.Name("Value"):
                return self.value_type
            case ast.Name(name) if name in self.classes:
                return name
            case ast.Subscript(ast.Name("Sequence"), item):
                return f"list ({self.coq_type(item, of)})"
            case ast.Subscript(
                ast.Name("tuple"), ast.Tuple([item, ast.Constant(builtins.Ellipsis)])
            ):
                return f"list ({self.coq_type(item, of)})"
            case ast.Subscript(ast.Name("list"), item):
                return f"PyList ({self.coq_type(item, of)})"
            case ast.Subscript(ast.Name("dict" | "Mapping"), ast.Tuple([key, value])):
                return f"PyDict ({self.coq_type(key, of)}) ({self.coq_type(value, of)})"
        raise refusal(of, f"the translator does not know the annotation {text!r}")


def is_iterable(parameter: ast.arg) -> bool:
    match parameter.annotation:
        case ast.Subscript(ast.Name("Iterable")):
            return True
    return False


def parameters(function: ast.FunctionDef | ast.Lambda) -> list[ast.arg]:
    given = function.args
    if given.posonlyargs or given.vararg or given.kwarg or given.defaults:
        raise refusal(function, "only plain and keyword-only parameters are known")
    return given.args + given.kwonlyargs


@dataclass(frozen=True)
class Scope:
    module: Module
    variables: frozenset[str] = frozenset()
    # Iterators that may still be read here. A loop or a function could read one twice, so each of
    # them starts with none.
    unread: set[str] = field(default_factory=set)
    numbers: Iterator[int] = field(default_factory=lambda: count(1))  # for temporaries
    uses: set[str] = field(default_factory=set)  # the definitions that Coq must see first

    def with_variables(self, *names: str, at: ast.AST) -> "Scope":
        for name in names:
            self.check_name(name, at)
        return replace(self, variables=self.variables | set(names) - {"_"})

    def repeated(self) -> "Scope":
        return replace(self, unread=set())

    def check_name(self, name: str, at: ast.AST) -> None:
        is_plain = re.fullmatch(r"[a-z_][a-z0-9_]*", name) and not name.startswith("py_")
        is_taken = name != "_" and (name in _TAKEN or name in self.unread)
        if not is_plain or is_taken or self.module.defines(name):
            raise refusal(at, f"{name} cannot be a variable's name")

    def pattern(self, target: ast.expr) -> tuple[str, "Scope"]:
        """A loop's variables as a Coq pattern, and the scope of the loop's body."""
        match target:
            case ast.Name(name):
                return name, self.repeated().with_variables(name, at=target)
            case ast.Tuple([ast.Name(first), ast.Name(second)]) if first != second:
                inside = self.repeated().with_variables(first, second, at=target)
                return f"'({first}, {second})", inside
        raise refusal(target)
