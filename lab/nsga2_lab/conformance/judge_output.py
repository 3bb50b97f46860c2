"""What `nsga2 judge` prints."""

from typing import Any

from rich.text import Text

from nsga2_lab.common.terminal import printable, show
from nsga2_lab.conformance.check_output import MAX_LINES, step_table
from nsga2_lab.conformance.log_verdict import Ruling
from nsga2_properties import observed_step


def _steps_text(numbers: list[int]) -> str:
    return f"{len(numbers)}, the first being step {numbers[0]}"


def show_ruling(ruling: Ruling) -> None:
    terms = f"under the {ruling.rule} rule, {'minimising' if ruling.minimize else 'maximising'}"
    if ruling.rounded:
        show(
            f"Steps explained by rounding within {ruling.tolerance:g}: "
            f"{_steps_text(ruling.rounded)}."
        )
    if ruling.undecided:
        show(f"Steps undecided: {_steps_text(ruling.undecided)}. Raise --seconds.")
    if illegal := ruling.illegal:
        show(Text(f"Step {illegal.step}, on line {illegal.line}, is illegal {terms}:", "bold red"))
        show(printable(illegal.reason))
        if len(illegal.values) <= MAX_LINES:
            step = observed_step(illegal.values, illegal.keep, [], rule=ruling.rule)
            show("", step_table(step, illegal.survivors, ruling.minimize))
    else:
        show(f"{ruling.steps - len(ruling.undecided)} of {ruling.steps} steps are legal {terms}.")


def ruling_document(ruling: Ruling) -> dict[str, Any]:
    illegal = ruling.illegal
    return {
        "status": ruling.status,
        "rule": ruling.rule,
        "minimize": ruling.minimize,
        "steps": ruling.steps,
        "rounded": ruling.rounded,
        "undecided": ruling.undecided,
        "first_illegal": illegal
        and {"step": illegal.step, "line": illegal.line, "reason": illegal.reason},
    }
