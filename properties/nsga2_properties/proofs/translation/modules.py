"""Translating a module. Each of its names is bound once, by a statement that runs no other code."""

import ast
import builtins
from collections.abc import Collection, Iterator
from copy import deepcopy
from graphlib import CycleError, TopologicalSorter
from textwrap import indent
from typing import NamedTuple

from nsga2_properties.proofs.translation.expressions import Steps
from nsga2_properties.proofs.translation.known import IMPORTS, TYPE_DEFINITIONS
from nsga2_properties.proofs.translation.refusal import Untranslatable, refusal
from nsga2_properties.proofs.translation.scope import Module, Scope, is_iterable, parameters
from nsga2_properties.proofs.translation.statements import function_parts

_NEVER = ast.Yield | ast.YieldFrom | ast.Await | ast.NamedExpr | ast.Global | ast.Nonlocal


class _Definition(NamedTuple):
    name: str
    code: str
    uses: set[str]


def translate_module(tree: ast.Module, value_type: str, skipped: Collection[str] = ()) -> str:
    """Every definition but the `skipped` ones, which the others then cannot use."""
    for node in ast.walk(tree):
        # These change a function's meaning even where they never run, such as in a `raise`.
        if isinstance(node, _NEVER) or getattr(node, "type_params", None):
            raise refusal(node)
    module = _read(tree, value_type, skipped)
    definitions = [_function(name, code, module) for name, code in module.functions.items()]
    definitions += [_table(name, table, module) for name, table in module.constants.items()]
    for record in module.classes.values():
        definitions += _properties(record, module)
    code = {definition.name: definition.code for definition in definitions}
    if len(code) < len(definitions):
        raise Untranslatable("two definitions would get the same name in Coq")
    try:
        order = list(
            TopologicalSorter({x.name: sorted(x.uses) for x in definitions}).static_order()
        )
    except CycleError as error:
        raise Untranslatable(f"{error.args[1][0]} is recursive") from None
    records = [_record(record, module) for record in module.classes.values()]
    return "\n\n".join([*records, *(code[name] for name in order)])


def _read(tree: ast.Module, value_type: str, skipped: Collection[str]) -> Module:
    module, bound = Module(value_type), set[str]()
    importable = {name for names in IMPORTS.values() for name in names}

    def bind(name: str, at: ast.stmt) -> None:
        is_ours = not isinstance(at, ast.ImportFrom)
        is_reserved = name in importable or name.startswith(("py_", "__")) or not name.isascii()
        if name in bound or hasattr(builtins, name) or (is_ours and is_reserved):
            raise refusal(at, f"{name} already has a meaning")
        bound.add(name)

    for statement in tree.body:
        match statement:
            case ast.Expr(ast.Constant(str())):
                pass
            case ast.ImportFrom(str(source), aliases, 0):
                for alias in aliases:
                    if alias.asname or alias.name not in IMPORTS.get(source, ()):
                        raise refusal(statement, "the translator does not know this import")
                    bind(alias.name, statement)
                    module.imported.add(alias.name)
            case ast.FunctionDef(name, decorator_list=[]):
                Scope(module).check_name(name, statement)
                bind(name, statement)
                if name not in skipped:
                    module.functions[name] = statement
            case ast.ClassDef(name, [], [], _, [decorator]) if name[0].isupper():
                if ast.unparse(decorator) != "dataclass(frozen=True)":
                    raise refusal(decorator)
                bind(name, statement)
                module.classes[name] = statement
            case ast.Assign([ast.Name(name)], ast.Constant()) if name in skipped:
                bind(name, statement)
            case ast.Assign([ast.Name(name)], ast.Dict() as table):
                if not name.isupper():
                    raise refusal(statement, "a table's name must be in capitals")
                bind(name, statement)
                module.constants[name] = table
            case ast.Assign([ast.Name(name)]) | ast.AnnAssign(ast.Name(name)) if (
                ast.unparse(statement) in TYPE_DEFINITIONS
            ):
                bind(name, statement)
            case _:
                raise refusal(statement, "a module may only import and define")
    return module


def _function(name: str, function: ast.FunctionDef, module: Module) -> _Definition:
    scope = Scope(module)
    signature, body = function_parts(function, scope)
    lines = [f"Definition {name} {signature} :=\n{indent(body, '  ')}."]
    for parameter, default in zip(function.args.kwonlyargs, function.args.kw_defaults, strict=True):
        match default:
            case None:
                continue
            case ast.Constant(None):
                term = "@None Z"
            case ast.Constant():
                term = Steps(scope).value(default)
            case _:
                raise refusal(default)
        lines.append(f"Definition {name}_default_{parameter.arg} := {term}.")
    return _Definition(name, "\n".join(lines), scope.uses)


def _table(name: str, table: ast.Dict, module: Module) -> _Definition:
    """A dict of functions. Nothing can change it, since only a local container may be changed."""
    entries, uses = [], set()
    for key, value in zip(table.keys, table.values, strict=True):
        function = module.functions.get(ast.unparse(value))
        if not isinstance(key, ast.Constant) or function is None:
            raise refusal(table, "a table must map names to functions")
        if function.args.kwonlyargs or any(map(is_iterable, parameters(function))):
            raise refusal(value)
        entries.append(f"({Steps(Scope(module)).value(key)}, {function.name})")
        uses.add(function.name)
    return _Definition(name, f"Definition {name} :=\n  py_dict [{'; '.join(entries)}].", uses)


def _record(record: ast.ClassDef, module: Module) -> str:
    fields = [
        f"  {record.name}_{ast.unparse(field.target)} : {module.coq_type(field.annotation, field)}"
        for field in record.body
        if isinstance(field, ast.AnnAssign)
    ]
    return f"Record {record.name} := {{\n" + ";\n".join(fields) + "\n}."


def _properties(record: ast.ClassDef, module: Module) -> Iterator[_Definition]:
    for member in record.body:
        match member:
            case ast.Expr(ast.Constant(str())):
                pass
            case ast.AnnAssign(ast.Name(name), _, None) if not name.startswith("_"):
                pass
            case ast.FunctionDef(name, decorator_list=[ast.Name("property")]) if ast.unparse(
                member.args
            ) == "self" and not name.startswith("_"):
                Scope(module).check_name(name, member)
                typed = deepcopy(member)
                typed.args.args[0].annotation = ast.Name(record.name)
                yield _function(f"{record.name}_{name}", typed, module)
            case _:
                raise refusal(member, "a class may only have fields and properties")
