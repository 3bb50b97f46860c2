"""Confirming that the oracle which runs in this process is the one in its source files."""

import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

import nsga2_reference
from nsga2_properties.proofs.model import ORACLE, TRANSLATED


def import_mismatch() -> str | None:
    """Finds stale bytecode, a module that hides a source file, and a function that was replaced."""
    for name, module in sorted(sys.modules.copy().items()):
        package, _, inner = name.partition(".")
        if package != nsga2_reference.__name__:
            continue
        stem = ORACLE.joinpath(*inner.split("."))
        path = stem.with_suffix(".py")
        if not inner or not path.exists():
            path = stem / "__init__.py"
        mismatch = _mismatch(module, path)
        if mismatch:
            return mismatch
    return None


def _mismatch(module: ModuleType, path: Path) -> str | None:
    name = module.__name__
    if getattr(module, "__file__", None) != str(path) or not path.exists():
        return f"Python did not import {name} from {path}"
    code = compile(path.read_bytes(), path, "exec", dont_inherit=True)
    if SourceFileLoader(name, str(path)).get_code(name) != code:
        return f"the cached bytecode of {path} is not that of its source; remove __pycache__"
    replaced = _replaced_names(module, code) if path.name in TRANSLATED else []
    if replaced:
        return f"{name}.{replaced[0]} is not what {path.name} defines"
    return None


def _replaced_names(module: ModuleType, code: CodeType) -> list[str]:
    """Running the code again is harmless: a module that translates only imports and defines."""
    fresh: dict[str, object] = {"__name__": module.__name__}
    exec(code, fresh)
    live = vars(module)
    return [
        name
        for name in sorted({*fresh, *live})
        if not name.startswith("__") and _behaviour(fresh.get(name)) != _behaviour(live.get(name))
    ]


def _behaviour(thing: object) -> object:
    """Something that is equal for two runs of the same definition."""
    match thing:
        case FunctionType():
            return thing.__code__, thing.__defaults__, thing.__kwdefaults__
        case dict():
            return {key: _behaviour(value) for key, value in thing.items()}
        case type():
            members = vars(thing).items()
            return repr(thing), {n: _behaviour(p.fget) for n, p in members if type(p) is property}
        case _:
            return repr(thing)
