"""What `nsga2 check` prints."""

from collections.abc import Sequence
from typing import Any

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from nsga2_lab.common.terminal import console, labelled, new_table, printable, show
from nsga2_lab.conformance.examination import Report
from nsga2_properties.checking.allowed import legal_answers
from nsga2_properties.checking.checker import CheckVerdict, Counterexample
from nsga2_properties.checking.checks import UNIFORM
from nsga2_properties.checking.target import negated
from nsga2_properties.text import number_text, rows_text, value_text
from nsga2_reference import Step
from nsga2_reference.selection import partition
from nsga2_reference.vocabulary import Rows

MAX_LINES = 24
STYLES = {"passed": "green", "FAILED": "bold red", "skipped": "dim"}


def step_table(step: Step, answer: Sequence[Any], minimize: bool) -> Table:
    """One line a row, or one a value if that is too many. Distances are under stable ties."""
    kept, ranks = {x for x in answer if type(x) is int}, step.ranks
    by_value = len(ranks) > MAX_LINES
    groups: list[Rows] = [(x,) for x in range(len(ranks))]
    if by_value:
        groups = list(partition(range(len(ranks)), step.values.__getitem__).values())
    table = new_table(
        "row", "minimised" if minimize else "maximised", ">rank", ">distance*", "came back"
    )
    for rows in groups[:MAX_LINES]:
        value, count = step.values[rows[0]], len(kept.intersection(rows))
        distance = max((step.distances[x] for x in rows if x in step.distances), default=None)
        mark = "kept" if count else ""
        table.add_row(
            rows_text(rows, 3).partition(" ")[2],
            value_text(tuple(-x for x in value) if minimize else value),
            str(ranks[rows[0]]),
            "" if distance is None else number_text(distance),
            f"{count} of {len(rows)}" if by_value else mark,
        )
    more = f"and {len(groups) - MAX_LINES} more values. " if len(groups) > MAX_LINES else ""
    table.caption, table.caption_justify = f"{more}* with ties sorted by row", "left"
    return table


def _allowed(counterexample: Counterexample) -> list[list[int]] | None:
    terms = counterexample.answered.terms
    answers = legal_answers(counterexample.answered.case, terms.rule, terms.tolerance)
    return None if answers is None else [list(rows) for rows in answers]


def _allowed_text(counterexample: Counterexample) -> str:
    answers = _allowed(counterexample)
    if answers is None:
        return f"for one, {list(counterexample.answered.stable_step.survivors)}"
    more = f", or {len(answers) - 4} more" if len(answers) > 4 else ""
    return " or ".join(map(str, answers[:4])) + more


def _counterexample_view(
    report: Report, names: list[str], counterexample: Counterexample
) -> RenderableType:
    answered = counterexample.answered
    answer = answered.answer.survivors
    facts = {
        "came back": "nothing" if answer is None else printable(f"{answer!s:.400}"),
        "allowed": _allowed_text(counterexample),
        "why": printable(counterexample.reason),
        "likely fault": counterexample.likely_fault,
    }
    title = f"{', '.join(names)}: keep {answered.case.keep} of {len(answered.case.values)}"
    title += f", seed {answered.case.seed}"
    table = step_table(answered.stable_step, answer or [], report.request.minimize)
    return Group(Text(title, "bold red"), table, labelled(facts))


def _label(report: Report, result: CheckVerdict) -> str:
    if result.status != "failed":
        return result.status
    return "FAILED" if report.is_violation(result) else "not uniform"


def _closing_lines(report: Report) -> list[str]:
    request, lines = report.request, []
    for result in report.results:
        if result.counterexample and result.name == UNIFORM and not request.strict:
            lines.append(
                f"Ties are not uniform: {result.counterexample.reason}. Only --strict fails this."
            )
        if result.rounded:
            lines.append(
                f"Explained by rounding within {request.tolerance:g}: {result.rounded} answers."
            )
        if result.undecided:
            lines.append(
                f"The judge ran out of time on {result.undecided} inputs of {result.name}."
            )
    lines += [f"Skipped {count} inputs: {why}." for why, count in report.unsupported.items()]
    if report.unreachable:
        lines.append(f"Could not go on: {report.unreachable}")
    closing = {
        "passed": f"Passed: no departure from the {request.rule} rule was found.",
        "violation": f"Violation: this is not the paper's NSGA-II with the {request.rule} rule.",
        "no verdict": "No verdict.",
    }
    return [*map(printable, lines), closing[report.verdict]]


def show_report(report: Report) -> None:
    request = report.request
    name = " ".join(filter(None, [request.target, report.version]))
    show(Text(printable(f"{name}, against the {request.rule} rule, seed {request.seed}"), "bold"))
    table = new_table("check", "verdict", ">inputs", "demands")
    table.columns[0].no_wrap = table.columns[1].no_wrap = True
    for result in report.results:
        label = _label(report, result)
        table.add_row(
            result.name, Text(label, STYLES.get(label, "yellow")), str(result.cases), result.demands
        )
    if report.results:
        show(table)

    failed = [
        (r.name, r.counterexample)
        for r in report.results
        if r.counterexample and report.is_violation(r)
    ]
    # Where the answer is illegal, a broken lemma is a consequence and needs no table of its own.
    causes = [entry for entry in failed if not entry[0].startswith("lemma")] or failed
    inputs = [tuple(found.answered.case.arguments().values()) for _, found in causes]
    for entries in partition(range(len(causes)), inputs.__getitem__).values():
        names = [causes[i][0] for i in entries]
        console().print()
        show(_counterexample_view(report, names, causes[entries[0]][1]))
        _show_replay(report, names[0])
    console().print()
    show("\n".join(_closing_lines(report)))
    if "unreachable" in report.saved:
        _show_replay(report, "unreachable")


def _show_replay(report: Report, name: str) -> None:
    command = report.request.replay_command(report.saved[name])
    console().print(printable(f"replay: {command}"), soft_wrap=True)


def _replay(report: Report, name: str) -> str | None:
    return report.request.replay_command(report.saved[name]) if name in report.saved else None


def report_document(report: Report) -> dict[str, Any]:
    request = report.request

    def counterexample_entry(result: CheckVerdict) -> dict[str, Any] | None:
        if (counterexample := result.counterexample) is None:
            return None
        case, answer = counterexample.answered.case, counterexample.answered.answer.survivors
        return {
            **case.arguments(),
            "values": negated(case.values) if request.minimize else case.values,
            "survivors": answer and [x if type(x) is int else str(x) for x in answer],
            "allowed": _allowed(counterexample),
            "reason": counterexample.reason,
            "likely_fault": counterexample.likely_fault,
            "replay": _replay(report, result.name),
        }

    checks = [
        {
            "name": result.name, "status": _label(report, result).lower(), "inputs": result.cases,
            "rounded": result.rounded, "undecided": result.undecided,
            "violation": counterexample_entry(result),
        }
        for result in report.results
    ]  # fmt: skip
    return {
        "target": request.target, "version": report.version, "rule": request.rule,
        "minimize": request.minimize, "seed": request.seed, "tolerance": request.tolerance,
        "verdict": report.verdict, "checks": checks, "unsupported": report.unsupported,
        "unreachable": report.unreachable, "replay": _replay(report, "unreachable"),
    }  # fmt: skip
