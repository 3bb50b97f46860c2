"""The two lessons that assume nothing. Their numbers come from the oracle."""

from collections.abc import Iterator
from fractions import Fraction

from nsga2_lab.teaching.sections import Section
from nsga2_properties.claims.quantities import copies
from nsga2_properties.text import number_text, value_text
from nsga2_reference import SeededChoices, selection_law, selection_step
from nsga2_reference.vocabulary import PAPER_RULES

COMMON, RARE = (1, 0), (0, 1)


def rule() -> Iterator[Section]:
    yield Section(
        "The setting",
        "NSGA-II searches for solutions that are good in several objectives at once, such as a "
        "car's range and its comfort. It holds a population of candidate solutions, called "
        "individuals. Again and again it makes new ones, and then selects those that survive.\n\n"
        "An individual's value is a list such as (3, 4), with one score for each objective. "
        "Larger scores are better. Individuals with the same value are copies of that value.",
    )
    yield Section(
        "Where ties come from",
        "The selection first prefers individuals that others do not beat. Among equally good "
        "ones, it prefers those whose neighbours are far away. A copy that lies between other "
        "copies has no room at all, so many individuals tie on both counts. Usually only some of "
        "them can survive, and a tie-breaking rule chooses which.",
    )
    yield Section(
        "The two rules",
        "The classic rule draws the survivors by lot, that is, uniformly at random. A value with "
        "many copies tends to win many places.\n\n"
        "The balanced rule first divides the free places equally among the tied values, rounding "
        "down. That number is the quota. Each value keeps that many of its tied copies, or all of "
        "them if it has fewer. Only the places that are then left go by lot.",
    )
    yield _one_tie()
    yield Section(
        "Why it matters",
        "A newly found value starts with one copy, and further new values are usually found by "
        "changing such a copy a little. Under the classic rule its copies stay few. Under the "
        "balanced rule they multiply, so the next value is found sooner. With three or more "
        "objectives, the classic rule even loses values that it has already found.\n\n"
        "The rule is from Doerr, Ivan and Krejca, Speeding Up the NSGA-II With a Simple "
        'Tie-Breaking Rule (AAAI 2025), which the other lessons call "the paper".',
    )


def _one_tie() -> Section:
    values, keep = [COMMON] * 12 + [RARE] * 4, 9
    step = selection_step(values, keep, rule="balanced", ties="stable", choices=SeededChoices(1))
    tied = copies(step, step.critical_class)
    rare_rows = {x for x in step.critical_class if values[x] == RARE}
    chances = {name: [Fraction(0)] * (tied[RARE] + 1) for name in PAPER_RULES}
    for name in PAPER_RULES:
        for survivors, chance in selection_law(values, keep, rule=name, ties="stable").items():
            chances[name][len(survivors & rare_rows)] += chance
    rows = [
        (str(count), *(f"{float(chances[name][count]):.0%}" for name in PAPER_RULES))
        for count in range(tied[RARE] + 1)
    ]
    return Section(
        "An example",
        f"{tied[COMMON]} copies of a common value and {tied[RARE]} copies of a rare value tie for "
        f"{step.s} places. The classic rule draws {step.s} of the {tied.total()}. The balanced "
        f"rule divides {step.s} places among {len(tied)} values, so the quota is "
        f"{step.tie_break.quota}, and {len(step.tie_break.by_lot)} place is left for the lot. "
        "The table gives the chance of each outcome.",
        (("rare copies that survive", *PAPER_RULES), *rows),
    )


ALGORITHM_1 = (
    "Draw N random individuals. They are the first parents, P_0.",
    "Set the iteration counter t to 0.",
    "Repeat the following lines until the run is stopped.",
    "Make N offspring, Q_t. For each, copy a random parent and flip each bit with probability 1/n.",
    "Put the parents and the offspring together. Call them R_t.",
    "Sort them into fronts F_1, F_2 and so on.",
    "Take fronts, best first, until there are N or more individuals. The last one taken is the "
    "critical front, and its rank is j*. The earlier ones survive whole.",
    "Divide the critical front into classes C_1, C_2 and so on of equal crowding distance, "
    "largest distance first.",
    "Take classes until there are N or more individuals in all. The last one taken is the "
    "critical class, and its number is c*. The earlier ones survive whole.",
    "Count the places that are still free. Call that number s.",
    "Break the tie: choose s individuals of the critical class.",
    "The survivors are the next parents, P_(t+1).",
    "Add 1 to t.",
)


def algorithm() -> Iterator[Section]:
    yield Section(
        "Individuals and values",
        "NSGA-II improves a population of N candidate solutions, called individuals. Here an "
        "individual is a string of n bits. It has a score in each of several objectives, and "
        "larger scores are better. The list of its scores is its value. For example, the "
        "benchmark OneMinMax counts the zeros and the ones, so 11010 has the value (2, 3).",
    )
    yield Section(
        "Fronts",
        "One value dominates another if it is at least as large in every objective, and larger in "
        "one. So (3, 4) dominates (2, 2), but neither of (3, 4) and (5, 1) dominates the other. "
        "The individuals that nothing dominates form the first front, and have rank 1. Remove "
        "them, and the undominated ones among the rest form the front of rank 2, and so on.",
    )
    yield Section(
        "The crowding distance",
        "This measures how much room an individual has in its front. Sort the front by one "
        "objective. The first and the last individual get infinity (∞). Each of the others gets "
        "the gap between its two neighbours, divided by the gap between the first and the last. "
        "Do this for every objective, and add up the results.",
    )
    yield Section(
        "Algorithm 1",
        "This is NSGA-II with the line numbers of Doerr, Ivan and Krejca (AAAI 2025), which "
        "nsga2 explain cites. Lines 6 to 12 are the selection. The classic and the balanced rule "
        "differ only in line 11.",
        (("line", "what happens"), *((str(i), line) for i, line in enumerate(ALGORITHM_1, 1))),
    )
    yield _one_selection()


def _one_selection() -> Section:
    values = [(0, 4), (1, 3), (3, 1), (4, 0), (1, 1), (0, 1)]
    step = selection_step(values, 3, choices=SeededChoices(1))
    rows = []
    for x, value in enumerate(values):
        distance = number_text(step.distances[x]) if x in step.distances else "-"
        if x in step.critical_class:
            outcome = "ties"
        elif x in step.survivors:
            outcome = "survives"
        else:
            outcome = "is dropped"
        rows.append((value_text(value), str(step.ranks[x]), distance, outcome))
    return Section(
        "An example",
        f"Keep N = {step.keep} of these {len(values)} individuals. The first front already has "
        f"{len(step.critical_front)}, so it is the critical front. Its two ends survive. The "
        "neighbours of (1, 3) are 3 apart in each objective, and the ends are 4 apart, so its "
        f"distance is 3/4 + 3/4. So is that of (3, 1). These two tie for s = {step.s} place, and "
        "line 11 chooses between them.",
        (("value", "rank", "distance", "outcome"), *rows),
    )
