"""What the judge answers, and how long it may take."""

import time
from dataclasses import dataclass
from typing import Literal, TypeAlias

from nsga2_reference import Step

Status: TypeAlias = Literal["legal", "illegal", "undecided"]
Breach: TypeAlias = Literal["form", "rank", "distance", "quota"]


@dataclass(frozen=True)
class Verdict:
    status: Status
    reason: str
    witness: Step | None = None  # if legal: the oracle's record under the tie order that was found
    rounding: bool = False  # legal only because rounding in the distances is forgiven
    breach: Breach | None = None  # if illegal: the first of the algorithm's demands that is not met

    def __bool__(self) -> bool:
        """So that `assert judge(...)` fails on an illegal or undecided step."""
        return self.status == "legal"


def illegal(breach: Breach, reason: str) -> Verdict:
    return Verdict("illegal", reason, breach=breach)


class OutOfTimeError(Exception):
    pass


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    def seconds_left(self) -> float:
        """Raises `OutOfTimeError` if there are none."""
        left = self._end - time.monotonic()
        if left <= 0:
            raise OutOfTimeError
        return left
