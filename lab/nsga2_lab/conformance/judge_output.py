"""What `nsga2 judge` prints."""

from typing import Any

from rich.text import Text

from nsga2_lab.common.terminal import printable, show
from nsga2_lab.conformance.check_output import MAX_LINES, step_table
from nsga2_lab.conformance.log_verdict import LogVerdict
from nsga2_properties import observed_step


def _steps_text(numbers: list[int]) -> str:
    return f"{len(numbers)}, the first being step {numbers[0]}"


def show_log_verdict(verdict: LogVerdict) -> None:
    terms = f"under the {verdict.rule} rule, {'minimising' if verdict.minimize else 'maximising'}"
    if verdict.rounded:
        show(
            f"Steps explained by rounding within {verdict.tolerance:g}: "
            f"{_steps_text(verdict.rounded)}."
        )
    if verdict.undecided:
        show(f"Steps undecided: {_steps_text(verdict.undecided)}. Raise --seconds.")
    if illegal := verdict.illegal:
        show(Text(f"Step {illegal.step}, on line {illegal.line}, is illegal {terms}:", "bold red"))
        show(printable(illegal.reason))
        if len(illegal.values) <= MAX_LINES:
            step = observed_step(illegal.values, illegal.keep, [], rule=verdict.rule)
            show("", step_table(step, illegal.survivors, verdict.minimize))
    else:
        show(
            f"{verdict.steps - len(verdict.undecided)} of {verdict.steps} steps are legal {terms}."
        )


def log_verdict_document(verdict: LogVerdict) -> dict[str, Any]:
    illegal = verdict.illegal
    return {
        "status": verdict.status,
        "rule": verdict.rule,
        "minimize": verdict.minimize,
        "steps": verdict.steps,
        "rounded": verdict.rounded,
        "undecided": verdict.undecided,
        "first_illegal": illegal
        and {"step": illegal.step, "line": illegal.line, "reason": illegal.reason},
    }
