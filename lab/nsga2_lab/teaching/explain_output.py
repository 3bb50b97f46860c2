"""What `nsga2 explain` prints: Algorithm 1's lines 6 to 12, one section each."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from nsga2_lab.common.terminal import new_table, printable, show
from nsga2_lab.selecting.output import Selection, input_notes, selection_document
from nsga2_lab.teaching.reasons import bounds_and_counts, fates
from nsga2_lab.teaching.walkthrough import Walkthrough
from nsga2_properties.claims.quantities import copies
from nsga2_properties.text import rows_text
from nsga2_reference.selection import Distance, partition
from nsga2_reference.vocabulary import PAPER_RULES, Rows, Rule

MAX_LINES = 30  # beyond this many rows, tables go by value, and then show those nearest the cut
MAX_SHARES = 4  # more would not fit 80 columns, so they share one


def fraction_text(number: Distance) -> str:
    """Exact, unless that would be too long to read."""
    if not isinstance(number, Fraction):
        return "∞"
    return str(number) if number.denominator < 10**6 else f"≈{float(number):.5g}"


def _shortened(cell: str) -> str:
    """Programs write 18 digits, and two such numbers fill a line."""
    if len(cell) <= 10 or not re.fullmatch(r"[-+]?\d*\.\d+([eE][-+]?\d+)?", cell):
        return cell
    short = Decimal(cell).normalize(Context(prec=5))
    text = format(short, "f" if -5 < short.adjusted() < 6 else "g")
    return text if short == Decimal(cell) else f"≈{text}"


def _section(title: str, *parts: RenderableType) -> Group:
    return Group(Text(title, "bold"), *parts)


class _Explanation:
    def __init__(self, walk: Walkthrough) -> None:
        self.walk, self.step = walk, walk.steps["balanced"]

    def goes_by_value(self, rows: Sequence[int]) -> bool:
        return len(rows) > max(MAX_LINES, len(copies(self.step, rows)))

    def rows(self, rows: Iterable[int]) -> str:
        return rows_text((self.walk.data.rows[x] for x in rows), 12)

    def value(self, x: int) -> str:
        cells = list(map(_shortened, self.walk.data.written(x)))
        separator = "; " if any("," in cell for cell in cells) else ", "  # decimal commas
        return printable(f"({separator.join(cells)})")

    def lines_for(self, rows: Sequence[int], table: Table) -> list[Rows]:
        """The rows alone or by value. If those are too many, the ones around the cut."""
        step = self.step
        if len(rows) <= MAX_LINES:
            return [(x,) for x in rows]
        groups = list(partition(rows, step.values.__getitem__).values())
        if len(groups) <= MAX_LINES:
            return groups
        ranks, tied = step.ranks, set(step.critical_class)
        groups.sort(key=lambda g: (ranks[g[0]], -max(step.distances.get(x, 0) for x in g)))
        cut = next(i for i, group in enumerate(groups) if tied.intersection(group))
        start = max(min(cut - MAX_LINES // 2, len(groups) - MAX_LINES), 0)
        table.caption = f"{MAX_LINES} of {len(groups):,} values, around the cut; --json has all"
        table.caption_justify = "left"
        return groups[start : start + MAX_LINES]

    def fronts(self) -> Group:
        step, table = self.step, new_table("front", ">size", ">total", "members")
        critical, total = step.critical_rank, 0
        for j, front in enumerate(step.fronts, start=1):
            total += len(front)
            if abs(j - critical) <= 4:
                table.add_row(f"F_{j}", str(len(front)), str(total), self.rows(front))
        return _section(
            "Lines 6 and 7: fronts, and the critical rank",
            table,
            f"The total first reaches N = {step.keep} at front {critical} of {len(step.fronts)}, "
            f"so the critical rank is j* = {critical}. Better fronts take "
            f"{step.keep - step.wanted} of the places, which leaves {step.wanted} for a front of "
            f"{len(step.critical_front)}.",
        )

    def distances(self) -> Group:
        step = self.step
        if self.goes_by_value(step.critical_front):
            table = new_table("value", ">copies", ">with a gap", "their distances")
            for group in self.lines_for(step.critical_front, table):
                positive = [step.distances[x] for x in group if step.distances[x] > 0]
                texts = ", ".join(map(fraction_text, sorted(positive, reverse=True)))
                table.add_row(self.value(group[0]), str(len(group)), str(len(positive)), texts)
        else:
            table = self._shares()
        return _section(
            f"Line 8: crowding distances in F_{step.critical_rank}",
            "An objective's share is the gap between a row's neighbours over the front's range, "
            "and ∞ at the ends. Equal values were sorted "
            f"{'at random' if step.ties == 'random' else 'by row'}.",
            table,
        )

    def _shares(self) -> Table:
        step, table = self.step, new_table(">row", "value")
        is_narrow = len(step.shares) <= MAX_SHARES
        for name in [one.name for one in self.walk.data.objectives] if is_narrow else ["shares"]:
            table.add_column(printable(name), justify="right", overflow="fold")
        table.add_column("distance", justify="right", overflow="fold")
        for (x,) in self.lines_for(step.orders[0], table):
            shares = [fraction_text(share[x]) for share in step.shares]
            table.add_row(
                str(self.walk.data.rows[x]), self.value(x),
                *(shares if is_narrow else [" + ".join(shares)]), fraction_text(step.distances[x]),
            )  # fmt: skip
        return table

    def critical_class(self) -> Group:
        step = self.step
        distance = fraction_text(step.distances[step.critical_class[0]])
        return _section(
            "Lines 9 and 10: the critical class",
            f"Larger distances take {step.wanted - step.s} of the places. The "
            f"critical class is C_{step.critical_class_index}, of distance {distance}: "
            f"{self.rows(step.critical_class)}. That leaves s = {step.s} for a class of "
            f"{len(step.critical_class)}.",
        )

    def tie_break(self) -> Group:
        step, tie_break = self.step, self.step.tie_break
        if step.s == len(step.critical_class):
            return _section("Line 11: the tie-break", "The whole class fits, so the rules agree.")
        a = len(tie_break.groups)
        return _section(
            "Line 11: the tie-break",
            f"Classic draws {step.s} of the {len(step.critical_class)} by lot.",
            f"Balanced counts the class's values: a = {a}, so the quota is ⌊{step.s}/{a}⌋ = "
            f"{tie_break.quota}. Quotas take {len(tie_break.by_quota)}, and the leftover of "
            f"{len(tie_break.by_lot)} goes by lot.",
        )

    def outcome(self) -> Group:
        steps, ranks = self.walk.steps, self.step.ranks
        by_value = self.goes_by_value(range(len(ranks)))
        table = new_table(">copies" if by_value else ">row", "value", ">rank", *PAPER_RULES)
        fate = {rule: fates(steps[rule]) for rule in PAPER_RULES}
        for group in self.lines_for(range(len(ranks)), table):
            x, reasons = group[0], []
            for rule in PAPER_RULES:
                counts = sorted(Counter(fate[rule][x] for x in group).items(), reverse=True)
                summary = "\n".join(f"{count} × {reason}" for reason, count in counts)
                reasons.append(summary if by_value else fate[rule][x])
            first = len(group) if by_value else self.walk.data.rows[x]
            table.add_row(str(first), self.value(x), str(ranks[x]), *reasons)
        return _section("Line 12: who stays, and why", table)

    def chances(self) -> Group:
        title = f"Each value of F_{self.step.critical_rank}: its exact chance to keep a copy"
        classic, balanced = self.walk.chances["classic"], self.walk.chances["balanced"]
        table = new_table("value", ">copies", ">classic", ">balanced")
        front = copies(self.step, self.step.critical_front)
        groups = self.lines_for(self.step.critical_front, table)
        shown = {self.step.values[group[0]]: group[0] for group in groups}
        for A, x in shown.items():
            table.add_row(
                self.value(x), str(front[A]), fraction_text(classic[A]), fraction_text(balanced[A])
            )
        if self.walk.over_all_orders:
            return _section(title, table)
        caveat = "The sort ties have too many orders to go through, so this is for the order above."
        return _section(title, caveat, table)

    def lemmas(self) -> Group:
        table = new_table("", "count", "bound", ">classic", ">balanced")
        for lemma, counted, bound, actual in bounds_and_counts(self.walk.steps):
            table.add_row(lemma, counted, bound, *(str(actual[rule]) for rule in PAPER_RULES))
        return _section("The lemmas (2 and 4 bind only the balanced rule)", table)


def show_explanation(walk: Walkthrough) -> None:
    text, step = _Explanation(walk), walk.steps["balanced"]
    opening = f"Keep N = {step.keep:,} of {len(step.values):,} rows. Seed {walk.seed}."
    show(
        "\n".join([*input_notes(walk.data), opening]), text.fronts(), text.distances(),
        text.critical_class(), text.tie_break(), text.outcome(), text.chances(), text.lemmas(),
    )  # fmt: skip


def explanation_document(walk: Walkthrough, rule: Rule) -> dict[str, Any]:
    """The fields of `nsga2 select --json` for this rule, and then the record."""
    step, row = walk.steps[rule], walk.data.rows

    def rows(positions: Iterable[int]) -> list[int]:
        return [row[x] for x in positions]

    def under(name: Rule) -> dict[str, Any]:
        own, chances = walk.steps[name], walk.chances[name]
        return {
            "survivors": rows(own.survivors),
            "quota": own.tie_break.quota,
            "by_quota": rows(own.tie_break.by_quota),
            "by_lot": rows(own.tie_break.by_lot),
            "fates": dict(zip(row, fates(own), strict=True)),
            "value_chances": {row[x]: str(chances[A]) for x, A in enumerate(own.values)},
        }

    selection = Selection(
        walk.data, list(step.survivors), list(step.ranks), rule, step.ties, walk.seed
    )
    return selection_document(selection) | {
        "fronts": list(map(rows, step.fronts)),
        "critical_rank": step.critical_rank,
        "shares": {row[x]: [str(share[x]) for share in step.shares] for x in step.critical_front},
        "distances": {row[x]: str(distance) for x, distance in step.distances.items()},
        "critical_class": rows(step.critical_class),
        "s": step.s,
        "rules": {name: under(name) for name in walk.steps},
        "chances_over_all_orders": walk.over_all_orders,
        "lemmas": [line._asdict() for line in bounds_and_counts(walk.steps)],
    }
