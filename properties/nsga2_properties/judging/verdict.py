"""What the judge answers, and how long it may take."""

import time
from dataclasses import dataclass
from typing import Literal, TypeAlias

from nsga2_reference import Step
from nsga2_reference.display import Display, Displayed, one_line

Status: TypeAlias = Literal["legal", "illegal", "undecided"]
Breach: TypeAlias = Literal["form", "rank", "distance", "quota"]


@dataclass(frozen=True, repr=False)
class Verdict(Displayed):
    status: Status
    reason: str
    witness: Step | None = None  # if legal: the oracle's record under the tie order that was found
    rounding: bool = False  # legal only because rounding in the distances is forgiven
    breach: Breach | None = None  # if illegal: the first of the algorithm's demands that is not met

    def __bool__(self) -> bool:
        """So that `assert judge(...)` fails on an illegal or undecided step."""
        return self.status == "legal"

    def _display(self) -> Display:
        fields: list[tuple[str, str]] = [("status", self.status)]
        if self.breach:
            fields.append(("breach", self.breach))
        if self.rounding:
            fields.append(("rounding", "legal only because rounding is forgiven"))
        if self.witness:
            fields.append(("witness", "a Step with a tie order that gives these survivors"))
        return Display(f"Verdict: {self.status}", ["field", "value"], fields, [self.reason])

    def __repr__(self) -> str:
        """One line, since pytest puts it into the message of a failed `assert judge(...)`."""
        details = f", breach of {self.breach}" if self.breach else ""
        if self.rounding:
            details += ", with rounding forgiven"
        return f"Verdict: {self.status}{details} ({one_line(self.reason)})"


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
