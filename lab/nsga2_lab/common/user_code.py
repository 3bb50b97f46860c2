"""Finding the function that `module:name` or `path.py:name` stands for."""

import hashlib
import importlib
import sys
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from types import ModuleType
from typing import Any


def is_function_address(text: str) -> bool:
    where, _, name = text.rpartition(":")
    return bool(where and name)


def load_function(address: str, folder: Path | None = None) -> Callable[..., Any]:
    """Paths and modules are looked for in `folder` first. Raises whatever the user's code does."""
    where, _, name = address.rpartition(":")
    folder = folder or Path.cwd()
    path = folder / (where if where.endswith(".py") else f"{where}.py")
    if str(path.parent) not in sys.path:
        sys.path.insert(0, str(path.parent))  # for the modules that lie beside it
    if where.endswith(".py") or path.is_file():
        module = _run_file(path)
    else:
        module = importlib.import_module(where)
    found: object = reduce(getattr, name.split("."), module)
    if not callable(found):
        raise TypeError(f"{name} is not a function")
    return found


def _run_file(path: Path) -> ModuleType:
    """Afresh, so that an edit counts, and a `select.py` is not taken for Python's own."""
    source = path.read_bytes()
    name = path.stem
    loaded = sys.modules.get(name)
    if loaded is not None and getattr(loaded, "__file__", None) != str(path):
        name = f"_{name}_{hashlib.sha256(bytes(path)).hexdigest()[:8]}"
    sys.modules[name] = module = ModuleType(name)
    module.__file__ = str(path)
    exec(compile(source, str(path), "exec"), vars(module))
    return module
