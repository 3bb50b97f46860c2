"""The Python functions that a TARGET can name."""

import importlib
import sys
from functools import partial, reduce
from importlib import metadata, util
from pathlib import Path
from typing import Any

from nsga2_properties.checking import libraries
from nsga2_properties.checking.libraries import LIBRARIES
from nsga2_properties.checking.subject import Subject, UnreachableError
from nsga2_reference import InputError, SeededChoices, selection_step
from nsga2_reference.vocabulary import Rule

OURS = ("reference", "fast")
OPERATORS = ("balanced-pymoo", "balanced-deap")  # ours, inside those libraries
NAMES = (*OURS, *OPERATORS, *LIBRARIES)


def is_named(target: str) -> bool:
    return target.lower() in NAMES


def version_of(target: str) -> str | None:
    """Raises `UnreachableError`, with the install command, for a library that is missing."""
    name = target.lower().removeprefix("balanced-") if is_named(target) else ""
    if name not in LIBRARIES:
        return metadata.version("balanced-nsga2") if name in OURS else None
    distribution = LIBRARIES[name].distribution
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        raise UnreachableError(
            f"{target} is not installed; run: pip install {distribution}"
        ) from None


def check_spelling(target: str) -> None:
    module, _, function = target.rpartition(":")
    if not is_named(target) and not (module and function):
        raise InputError(
            f"{target!r} is no target; give module:function, or one of: {', '.join(NAMES)}"
        )


def load(target: str, rule: Rule) -> Subject:
    name = target.lower()
    if name in OURS:
        return partial(_reference if name == "reference" else _fast, rule)
    if name == "balanced-pymoo":
        from nsga2_fast.pymoo import BalancedSurvival

        return partial(libraries.pymoo, survival=BalancedSurvival())
    if name == "balanced-deap":
        from nsga2_fast.deap import selBalancedNSGA2

        return partial(libraries.deap, operator=selBalancedNSGA2)
    if name in LIBRARIES:
        subject = LIBRARIES[name].subject
        subject([(0.0, 1.0), (1.0, 0.0)], 2, 0)  # so that its import is not timed as an answer
        return subject
    where, _, function = target.rpartition(":")
    module = where
    if where.endswith(".py"):
        sys.path.insert(0, str(Path(where).absolute().parent))
        module = Path(where).stem
    else:
        sys.path.insert(0, str(Path.cwd()))
    # The user's `select.py` or `random.py` must win over a module that is loaded already.
    own = Path(sys.path[0], f"{module}.py")
    if (
        module in sys.modules
        and own.exists()
        and (spec := util.spec_from_file_location("_" + module, own))
    ):
        assert spec.loader
        sys.modules[spec.name] = loaded = util.module_from_spec(spec)
        spec.loader.exec_module(loaded)
    else:
        loaded = importlib.import_module(module)
    found: Subject = reduce(getattr, function.split("."), loaded)  # type: ignore[assignment]
    if not callable(found):
        raise TypeError(f"{function} is not a function")
    return found


def _reference(rule: Rule, values: Any, keep: int, seed: int) -> dict[str, Any]:
    step = selection_step(values, keep, rule=rule, choices=SeededChoices(seed))
    distances = [step.distances.get(x) for x in range(len(values))]
    return {"survivors": step.survivors, "ranks": step.ranks, "distances": distances}


def _fast(rule: Rule, values: Any, keep: int, seed: int) -> dict[str, Any]:
    from nsga2_fast import ranks, select

    return {"survivors": select(values, keep, rule=rule, seed=seed), "ranks": ranks(values)}
