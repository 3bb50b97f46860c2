"""The lessons. Every number in them comes from the oracle's record of a catalogue example."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from nsga2_properties import CLAIMS, Claim
from nsga2_properties.chances import chances_in_the_lot
from nsga2_properties.claims import examples
from nsga2_properties.claims.examples import CountedInput
from nsga2_properties.claims.quantities import (
    copies,
    fair_share,
    gap_bound,
    kept,
    objectives,
    positive,
)
from nsga2_properties.text import number_text, value_text
from nsga2_reference import InputError, Problem, SeededChoices, Step, evaluate, generations
from nsga2_reference.vocabulary import PAPER_RULES


class Section(NamedTuple):
    heading: str
    text: str
    table: tuple[tuple[str, ...], ...] = ()  # the first row is the header


def _counts(step: Step) -> tuple[tuple[str, ...], ...]:
    gaps, survivors = positive(step), kept(step)
    rows = [
        (value_text(A), str(count), str(gaps[A]), str(survivors[A]))
        for A, count in copies(step, range(len(step.values))).items()
    ]
    return (("value", "copies", "positive distance", "kept"), *rows)


def _statement(claim: Claim) -> Section:
    needs = " and ".join(premise.name for premise in claim.premises)
    return Section(
        "The statement",
        f"{claim.sentence} " + (f"It needs {needs}." if needs else "It has no premise."),
    )


def _without_premises(claim: Claim) -> Iterator[Section]:
    for premise in claim.premises:
        heading = f"Without {premise.name}"
        if reason := examples.NO_COUNTEREXAMPLE.get((claim.id, premise)):
            yield Section(heading, f"Nothing goes wrong: {reason}.")
            continue
        example = examples.COUNTEREXAMPLES[claim.id, premise]
        step, victim = example.step(), example.victim or ()
        text = (
            f"Keep N = {step.keep} of {len(step.values)} rows by the {step.rule} rule. With bad "
            f"luck, {value_text(victim)} keeps {kept(step)[victim]} of its "
            f"{example.copies[victim]}, and the claim fails."
        )
        yield Section(heading, text, _counts(step))


def _lemma_1() -> Iterator[Section]:
    step = examples.BOUNDS_REACHED.step()
    A, m = sorted(examples.BOUNDS_REACHED.copies)[1], objectives(step)
    rows = [x for x in step.orders[0] if step.values[x] == A]
    shares = [(str(x), *(number_text(d[x]) for d in (*step.shares, step.distances))) for x in rows]
    yield Section(
        "Why",
        "A sort puts equal coordinates side by side. Inside such a stretch both neighbours are "
        "equal, so the gap is 0. Only the stretch's first and last get a share: two rows for each "
        f"objective. Here are the {len(rows)} copies of {value_text(A)} in a front of "
        f"{len(step.values)} rows.",
        (("row", *(f"share of f{j + 1}" for j in range(m)), "distance"), *shares),
    )
    stable = replace(examples.BOUNDS_REACHED, ties="stable").step()
    yield Section(
        "No smaller bound holds",
        f"The two sorts chose different copies, so {positive(step)[A]} have a positive distance, "
        f"which is 2m. Had both sorted ties by row, it would be {positive(stable)[A]}. A proof "
        "must allow for any order.",
    )


def _lemma_2() -> Iterator[Section]:
    step = replace(examples.CROWDED_OUT, rule="balanced").step()
    C, S, m = step.wanted, len(copies(step, step.critical_front)), objectives(step)
    yield Section(
        "Why",
        "By Lemma 1, positive distances take at most 2mS of the C places. The others are shared by "
        "at most S values, so the quota is at least ⌊C/S⌋ − 2m. "
        f"Here C = {C}, S = {S} and m = {m}, so the bound is {fair_share(step)}. Positive "
        f"distances take {positive(step).total()} places, s = {step.s} remain, and the quota is "
        f"{step.tie_break.quota}.",
        _counts(step),
    )


def _lemma_4() -> Iterator[Section]:
    example = replace(examples.HIDDEN, rule="balanced")
    step = example.step()
    front = copies(step, step.fronts[0])
    yield Section(
        "Why",
        "Positive distances take at most U places, so at least S remain. At most S values tie for "
        "them, so the quota is at least 1, and every value keeps a copy. "
        f"Here S = {len(front)}, U = {gap_bound(front)} and N = {step.keep}. "
        f"{value_text(example.victim or ())} has no positive distance, but s = {step.s} and the "
        f"quota is {step.tie_break.quota}.",
        _counts(step),
    )


def _many_objectives() -> Iterator[Section]:
    example: CountedInput = examples.HIDDEN
    victim = example.victim or ()
    chance = {
        rule: chances_in_the_lot(replace(example, rule=rule).step())[victim] for rule in PAPER_RULES
    }
    yield Section(
        "The statement",
        "With two objectives, N ≥ 4M keeps the classic rule from losing a value of the front. With "
        "three or more, and any N in proportion to M, it takes exponential time on OneMinMax. The "
        "paper cites this from Zheng and Doerr (2024).",
    )
    yield Section(
        "Why",
        "In a front of two objectives each value has coordinates of its own, so one of its copies "
        "always gets a gap. With more, a value can share every coordinate with others and get "
        f"none. It is then left to the lot. Under this tie order, {value_text(victim)} survives "
        f"with the chance {chance['classic']} by the classic rule, and {chance['balanced']} by "
        "the balanced one. The table has the bad case.",
        _counts(example.step()),
    )
    problem, iterations = Problem("omm", 12, 4), range(0, 31, 5)
    N, rows = 4 * problem.M, []
    for rule in PAPER_RULES:
        run = generations(
            partial(evaluate, problem), problem.n, N, rule=rule, choices=SeededChoices(1)
        )
        shown = islice(run, iterations.start, iterations.stop, iterations.step)
        rows.append((rule, *(str(len(set(generation.values))) for generation in shown)))
    yield Section(
        "In a run",
        "Each such value runs that risk in every iteration, so rare values are lost as fast as "
        "they are found. These are the values held on 4-objective OneMinMax with n = "
        f"{problem.n}, M = {problem.M}, N = {N} and seed 1. To see it live: nsga2 watch -m 4",
        (("iteration", *map(str, iterations)), *rows),
    )


class Lesson(NamedTuple):
    title: str
    worked_example: Callable[[], Iterator[Section]]


LESSONS = {
    "lemma-1": Lesson("Few copies of a value have a positive distance", _lemma_1),
    "lemma-2": Lesson("The balanced rule gives each value its share", _lemma_2),
    "lemma-4": Lesson("The balanced rule loses no value of the first front", _lemma_4),
    "many-objectives": Lesson("Why the classic rule fails with many objectives", _many_objectives),
}


def lesson_named(given: str) -> tuple[str, str, list[Section]]:
    """Its id, title and sections. The catalogue's other claims get no worked example."""
    spellings = {name.replace("-", ""): name for name in (*LESSONS, *CLAIMS)}
    plain = "".join(filter(str.isalnum, given.lower()))
    name = spellings.get(plain) or spellings.get(f"lemma{plain}")
    if name is None:
        raise InputError(
            f"there is no lesson on {given!r}; use one of: {', '.join(spellings.values())}"
        )
    lesson, claim = LESSONS.get(name), CLAIMS.get(name)
    sections = list(lesson.worked_example()) if lesson else []
    if claim:
        sections = [_statement(claim), *sections, *_without_premises(claim)]
    return name, lesson.title if lesson else "A claim of the catalogue", sections
