"""A benchmark's parameters, and the sizes that the paper derives from them."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from nsga2_reference.vocabulary import (
    PAPER_RULES,
    InputError,
    TooLargeError,
    check_option,
    has_quota,
    unhandled,
    whole_number,
)

ProblemName: TypeAlias = Literal["omm", "lotz", "ojzj"]
PROBLEMS: tuple[ProblemName, ...] = get_args(ProblemName)

MAX_OBJECTIVES = 256  # the front then has at least 2^128 points


@dataclass(frozen=True)
class Problem:
    """OneMinMax, LeadingOnesTrailingZeros or OneJumpZeroJump_k, on n bits with m objectives.

    For even m the string is cut into m/2 blocks, and each block gives two objectives.

    >>> problem = Problem("omm", n=40, m=4)
    >>> problem.M, problem.S, problem.U
    (441, 441, 168)
    """

    name: ProblemName
    n: int
    m: int = 2
    k: int | None = None

    def __post_init__(self) -> None:
        check_option("problem", self.name, PROBLEMS)
        # Plain ints, because a numpy integer would overflow in M and S.
        object.__setattr__(self, "n", whole_number("n", self.n, 1))
        object.__setattr__(self, "m", whole_number("m", self.m, 2))
        self._check_blocks()
        if self.name == "ojzj":
            object.__setattr__(self, "k", self._checked_gap())
        elif self.k is not None:
            raise InputError(f"k belongs to ojzj, not to {self.name}; leave it out")

    def _check_blocks(self) -> None:
        if self.m > MAX_OBJECTIVES:
            raise TooLargeError(f"m is {self.m}; use at most {MAX_OBJECTIVES} objectives")
        if self.m % 2 and (self.name, self.m) != ("omm", 3):
            raise InputError(
                f"{self.name} is not defined for m = {self.m}; use an even m (or omm with m = 3)"
            )
        if self.n % self.blocks:
            raise InputError(
                f"n = {self.n} does not split into the {self.blocks} equal blocks of m = {self.m}; "
                f"use a multiple of {self.blocks}, such as {(self.block_length + 1) * self.blocks}"
            )

    def _checked_gap(self) -> int:
        if self.k is None:
            raise InputError("ojzj needs its gap parameter; give k, such as 2 or 3")
        k = whole_number("k", self.k, 2)
        if k > self.block_length:
            raise InputError(
                f"k = {k} is longer than a block of {self.block_length} bits; "
                "keep k from 2 to the block length, or raise n"
            )
        return k

    @property
    def gap(self) -> int:
        """k, or 0 for a benchmark that has none."""
        return self.k or 0

    @property
    def blocks(self) -> int:
        """m' = m/2. The 3-objective OneMinMax has two halves."""
        return (self.m + 1) // 2

    @property
    def block_length(self) -> int:
        """n' = n/m'."""
        return self.n // self.blocks

    @property
    def M(self) -> int:
        """The size of the Pareto front."""
        match self.name:
            case "omm" | "lotz":
                in_one_block = self.block_length + 1
            case "ojzj":
                # The paper's n' - 2k + 3 counts the two outer points and the inner ones, of which
                # there are none once 2k > n'.
                in_one_block = max(self.block_length - 2 * self.gap + 3, 2)
            case _:
                raise unhandled(self.name)
        return int(in_one_block**self.blocks)

    @property
    def S(self) -> int:
        """The paper's upper bound on a set of pairwise incomparable solutions. It can exceed M."""
        match self.name:
            case "omm" | "ojzj":
                return int((self.block_length + 1) ** self.blocks)
            case "lotz":
                return int((self.block_length + 1) ** (self.m - 1))
            case _:
                raise unhandled(self.name)

    @property
    def U(self) -> int:
        """The paper's upper bound on the individuals of one front with positive distance."""
        return 4 * self.n + 6 if self.m == 3 else 2 * self.m * (self.block_length + 1)

    def guaranteed_population(self, rule: str) -> int | None:
        """The least N for which the paper states a runtime guarantee, or None if it states none.

        Two objectives: 4M (Corollary 9, Theorems 13 and 15, and the results cited beside them for
        the classic rule). More: S + U, for the balanced rule alone (Theorems 3 and 5).
        """
        if rule not in PAPER_RULES or 2 * self.gap > self.block_length:
            return None
        if self.m == 2:
            return 4 * self.M
        return self.S + self.U if has_quota(rule) else None
