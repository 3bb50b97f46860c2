"""What a lesson is made of."""

from typing import NamedTuple, TypeAlias

from nsga2_properties.claims.quantities import copies, kept, positive
from nsga2_properties.text import value_text
from nsga2_reference import Step

Cells: TypeAlias = tuple[tuple[str, ...], ...]  # the first row is the header


class Section(NamedTuple):
    heading: str
    text: str
    table: Cells = ()


def counts_table(step: Step) -> Cells:
    gaps, survivors = positive(step), kept(step)
    rows = [
        (value_text(A), str(count), str(gaps[A]), str(survivors[A]))
        for A, count in copies(step, range(len(step.values))).items()
    ]
    return (("value", "copies", "with a positive distance", "kept"), *rows)
