"""A hash of a user's function, with the code and the data that it can reach.

It is taken from the objects in memory, and not from their files, which may have been edited since.
"""

import dis
import hashlib
import importlib
import io
import logging
import pickle
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

# What Python adds to a module or a class. It varies between processes, or says where a file lies.
_BOOKKEEPING = {
    "__builtins__", "__cached__", "__dataclass_fields__", "__dataclass_params__", "__dict__",
    "__doc__", "__file__", "__firstlineno__", "__loader__", "__module__", "__name__", "__package__",
    "__path__", "__slotnames__", "__spec__", "__warningregistry__", "__weakref__", "_abc_impl",
}  # fmt: skip
_INSTALLED = [Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")]


def fingerprint(thing: object, home: str) -> str | None:
    """None if it reaches something that cannot be described, such as an open connection.

    Libraries count by name alone, but for the package of the module `home`, which is the user's.
    """
    try:
        return hashlib.sha256(_Describer(home).describe(thing)).hexdigest()[:16]
    except Exception:  # an object's `__reduce__` may raise anything
        return None


class _Describer(pickle.Pickler):
    """pickle walks through the data. Where it would only name some code, we describe that code."""

    def __init__(self, home: str) -> None:
        super().__init__(output := io.BytesIO(), protocol=4)
        self.fast = True  # no memo, which would tell equal strings apart by their identity
        self._output, self._home = output, home.partition(".")[0]
        self._seen: dict[int, object] = {}

    def describe(self, thing: object) -> bytes:
        self.dump(thing)
        return self._output.getvalue()

    def persistent_id(self, thing: Any) -> Any:
        """What stands for the thing, or None to leave it to pickle."""
        if isinstance(thing, set | frozenset):  # their order varies between processes
            return sorted(_Describer(self._home).describe(member) for member in thing)
        if isinstance(thing, MappingProxyType):
            return [dict(thing)]
        if isinstance(thing, CodeType):
            return [thing.co_code, thing.co_consts, thing.co_names]
        if isinstance(thing, property):
            return [thing.fget]
        if isinstance(thing, staticmethod | classmethod):
            return [thing.__func__]
        if isinstance(thing, logging.Logger):
            return ["a logger"]
        if isinstance(thing, ModuleType) or callable(thing):
            return self._code_in(thing)
        return None

    def _code_in(self, thing: Any) -> list[Any] | None:
        name = getattr(thing, "__name__", None)
        is_module = isinstance(thing, ModuleType)
        module = thing if is_module else sys.modules.get(getattr(thing, "__module__", None) or "")
        if module and self._is_library(module):
            is_exported = isinstance(name, str) and getattr(module, name, None) is thing
            if is_module or is_exported or isinstance(thing, type):
                return [module.__name__, name]
        if id(thing) in self._seen:
            return ["again", name]
        if isinstance(thing, FunctionType):
            self._seen[id(thing)] = thing
            return _parts_of_function(thing)
        if is_module or isinstance(thing, type):
            self._seen[id(thing)] = thing
            members = {key: x for key, x in vars(thing).items() if key not in _BOOKKEEPING}
            return [sorted(members.items()), getattr(thing, "__bases__", ())]
        if hasattr(thing, "__wrapped__"):  # such as a function under `functools.cache`
            return [thing.__wrapped__]
        return None

    def _is_library(self, module: ModuleType) -> bool:
        package, file = module.__name__.partition(".")[0], getattr(module, "__file__", None)
        if package in (self._home, "__main__"):
            return False
        if file is None:
            return not hasattr(module, "__path__")  # built in, unless it is a folder of modules
        is_ours = package in ("nsga2_reference", "nsga2_fast", "nsga2_properties", "nsga2_lab")
        is_installed = "site-packages" in file or any(map(Path(file).is_relative_to, _INSTALLED))
        return is_ours or is_installed


def _parts_of_function(function: FunctionType) -> list[Any]:
    reached: dict[str, object] = {}
    for instruction in _instructions(function.__code__):
        name = instruction.argval
        if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME") and name in function.__globals__:
            reached[name] = function.__globals__[name]
        elif instruction.opname == "IMPORT_NAME":
            reached[f"import {name}"] = _imported(name, function)
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    return [function.__code__, function.__defaults__, function.__kwdefaults__, enclosed, reached]


def _imported(name: str, function: FunctionType) -> list[ModuleType]:
    """An import inside a function may be absolute or relative, so both are tried."""
    modules = []
    for spelling in (name, f".{name}"):
        with suppress(ImportError, TypeError, ValueError):
            package = function.__globals__.get("__package__")
            modules.append(importlib.import_module(spelling, package))
    return modules


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)
