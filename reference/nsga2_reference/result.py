"""When a run on a user's function stops, and what it returns. Both engines share these terms."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from nsga2_reference.display import MAX_ROWS, Display, Displayed, counted, left_out, short_value
from nsga2_reference.matrix import Matrix, exact_matrix, is_boolean, rows_of
from nsga2_reference.vocabulary import Bits, InputError, whole_number

BUDGET_WITH_A_FRONT = 100_000  # iterations: a run need not ever cover it


@dataclass(frozen=True, repr=False)
class Result(Displayed):
    """The parent population P_t, with its values as the function returned them."""

    population: tuple[Bits, ...]
    values: tuple[tuple[Any, ...], ...]
    non_dominated: tuple[int, ...]  # positions in the population
    iterations: int
    covered: bool | None  # None if no front was given

    @property
    def evaluations(self) -> int:
        return len(self.population) * (self.iterations + 1)

    @property
    def front(self) -> set[tuple[Any, ...]]:
        """The distinct non-dominated values."""
        return {self.values[x] for x in self.non_dominated}

    def _display(self) -> Display:
        title = (
            f"Result: {counted(len(self.population), 'individual')} after "
            f"{counted(self.iterations, 'iteration')} and {counted(self.evaluations, 'evaluation')}"
        )
        copies = Counter(self.values[x] for x in self.non_dominated)
        table = [[short_value(value), copies[value]] for value in sorted(copies)[:MAX_ROWS]]
        notes = left_out(len(copies), "value")
        if self.covered is not None:
            notes.append(f"The given front is {'covered' if self.covered else 'not covered'}.")
        return Display(title, ["non-dominated value", "copies"], table, notes)


Callback: TypeAlias = Callable[[Result], object]


def asks_to_stop(callback: Callback | None, result: Result) -> bool:
    """Only True counts, so that a callback may end in `log.write(...)`, which returns a length."""
    if callback is None:
        return False
    answer = callback(result)
    return is_boolean(answer) and bool(answer)


class Stop:
    def __init__(
        self, N: int, max_iterations: int | None, max_evaluations: int | None, front: Matrix | None
    ) -> None:
        budgets = []
        if max_iterations is not None:
            budgets.append(whole_number("max_iterations", max_iterations, 0))
        if max_evaluations is not None:
            budgets.append(whole_number("max_evaluations", max_evaluations, N) // N - 1)
        if not budgets and front is None:
            raise InputError("the run has no end; give max_iterations, max_evaluations or front")
        self._budget = min(budgets, default=BUDGET_WITH_A_FRONT)
        if isinstance(front, set | frozenset):
            front = list(front)
        self._front = None if front is None else set(exact_matrix(front))

    def covers(self, values: Sequence[tuple[Any, ...]]) -> bool | None:
        if self._front is None:
            return None
        if len(values[0]) != (m := len(next(iter(self._front)))):
            raise InputError(
                f"front has {m} objectives, and the function {len(values[0])}; make them agree"
            )
        return self._front.issubset(values)

    def is_due(self, t: int, values: Sequence[tuple[Any, ...]]) -> bool:
        return bool(self.covers(values)) or t >= self._budget


def returned_values(returned: Iterable[Any], count: int) -> list[tuple[Any, ...]]:
    """What the function gave for `count` individuals, as rows."""
    try:
        rows = rows_of(returned)
    except InputError:
        rows = []
    if len(rows) != count:
        raise InputError(
            "the function must give one row for each individual: a sequence of objectives, such "
            "as (3, 1)"
        )
    return list(map(tuple, rows))
