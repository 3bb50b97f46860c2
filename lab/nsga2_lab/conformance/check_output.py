"""What `nsga2 check` prints."""

from collections.abc import Sequence
from typing import Any

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from nsga2_lab.common.terminal import console, labelled, new_table, printable, show
from nsga2_lab.conformance.examination import Report
from nsga2_properties.checking.allowed import legal_answers
from nsga2_properties.checking.checker import CheckResult, Violation
from nsga2_properties.checking.checks import UNIFORM
from nsga2_properties.checking.subject import negated
from nsga2_properties.judging.verdict import number_text, rows_text, value_text
from nsga2_reference import Step
from nsga2_reference.selection import partition

MAX_LINES = 24
STYLES = {"passed": "green", "FAILED": "bold red", "skipped": "dim"}


def step_table(step: Step, answer: Sequence[Any], minimize: bool) -> Table:
    """One line a row, or one a value if that is too many. Distances are under stable ties."""
    kept, ranks = {x for x in answer if type(x) is int}, step.ranks
    lines = [(x,) for x in range(len(step.values))]
    by_value = len(lines) > MAX_LINES
    groups = (
        list(partition(range(len(ranks)), step.values.__getitem__).values()) if by_value else lines
    )
    table = new_table(
        "row", "minimised" if minimize else "maximised", ">rank", ">distance*", "came back"
    )
    for rows in groups[:MAX_LINES]:
        value, count = step.values[rows[0]], len(kept.intersection(rows))
        distance = max((step.distances[x] for x in rows if x in step.distances), default=None)
        table.add_row(
            rows_text(rows, 3).partition(" ")[2],
            value_text(tuple(-x for x in value) if minimize else value),
            str(ranks[rows[0]]),
            "" if distance is None else number_text(distance),
            f"{count} of {len(rows)}" if by_value else "kept" if count else "",
        )
    more = f"and {len(groups) - MAX_LINES} more values. " * (len(groups) > MAX_LINES)
    table.caption, table.caption_justify = f"{more}* with ties sorted by row", "left"
    return table


def _allowed(violation: Violation) -> list[list[int]] | None:
    terms = violation.trial.terms
    answers = legal_answers(violation.trial.case, terms.rule, terms.tolerance)
    return None if answers is None else [list(rows) for rows in answers]


def _allowed_text(violation: Violation) -> str:
    answers = _allowed(violation)
    if answers is None:
        return f"for one, {list(violation.trial.stable_step.survivors)}"
    return " or ".join(map(str, answers[:4])) + f", or {len(answers) - 4} more" * (len(answers) > 4)


def _violation_block(report: Report, names: list[str], violation: Violation) -> RenderableType:
    trial = violation.trial
    answer = trial.answer.survivors
    facts = {
        "came back": "nothing" if answer is None else printable(f"{answer!s:.400}"),
        "allowed": _allowed_text(violation),
        "why": printable(violation.reason),
        "likely fault": violation.likely_fault,
    }
    title = f"{', '.join(names)}: keep {trial.case.keep} of {len(trial.case.values)}"
    title += f", seed {trial.case.seed}"
    table = step_table(trial.stable_step, answer or [], report.request.minimize)
    return Group(Text(title, "bold red"), table, labelled(facts))


def _label(report: Report, result: CheckResult) -> str:
    if result.status != "failed":
        return result.status
    return "FAILED" if report.counts(result) else "not uniform"


def _closing_lines(report: Report) -> list[str]:
    request, lines = report.request, []
    for result in report.results:
        if result.violation and result.name == UNIFORM and not request.strict:
            lines.append(
                f"Ties are not uniform: {result.violation.reason}. Only --strict fails this."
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

    failed = [(r.name, r.violation) for r in report.results if r.violation and report.counts(r)]
    # Where the answer is illegal, a broken lemma is a consequence and needs no table of its own.
    causes = [entry for entry in failed if not entry[0].startswith("lemma")] or failed
    for entries in partition(range(len(causes)), lambda i: causes[i][1].trial.case).values():
        names = [causes[i][0] for i in entries]
        console().print()
        show(_violation_block(report, names, causes[entries[0]][1]))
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

    def violation_entry(name: str, violation: Violation) -> dict[str, Any]:
        case, answer = violation.trial.case, violation.trial.answer.survivors
        return {
            **case._asdict(),
            "values": negated(case.values) if request.minimize else case.values,
            "survivors": answer and [x if type(x) is int else str(x) for x in answer],
            "allowed": _allowed(violation),
            "reason": violation.reason,
            "likely_fault": violation.likely_fault,
            "replay": _replay(report, name),
        }

    checks = [
        {
            "name": result.name, "status": _label(report, result).lower(), "inputs": result.cases,
            "rounded": result.rounded, "undecided": result.undecided,
            "violation": result.violation and violation_entry(result.name, result.violation),
        }
        for result in report.results
    ]  # fmt: skip
    return {
        "target": request.target, "version": report.version, "rule": request.rule,
        "minimize": request.minimize, "seed": request.seed, "tolerance": request.tolerance,
        "verdict": report.verdict, "checks": checks, "unsupported": report.unsupported,
        "unreachable": report.unreachable, "replay": _replay(report, "unreachable"),
    }  # fmt: skip
