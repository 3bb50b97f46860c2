"""One selection step in objective space: as one picture, or as a slide for each stage."""

import io
import textwrap
from collections.abc import Iterator, Sequence

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from nsga2_lab.common.figure_style import (
    FOOTNOTE,
    INK,
    LABEL,
    SLIDE,
    TICK,
    TITLE,
    NotebookFigure,
)
from nsga2_lab.teaching.step_figure_space import Axis, Space
from nsga2_lab.teaching.step_figure_stages import (
    Stage,
    distances_stage,
    fronts_stage,
    population_stage,
    rule_stage,
)
from nsga2_lab.teaching.walkthrough import Walkthrough
from nsga2_reference.vocabulary import PAPER_RULES

WIDTH, HEIGHT = 16, 15.5  # inches
PANEL_WIDTH, PANEL_HEIGHT = 6.4, 4.5


def _stages(walk: Walkthrough) -> list[Stage]:
    shared = walk.steps["balanced"]
    rules = [rule_stage(rule, walk.steps[rule]) for rule in PAPER_RULES]
    return [fronts_stage(shared), distances_stage(shared), *rules]


def _footnote(walk: Walkthrough, space: Space, stages: Sequence[Stage]) -> str:
    step = walk.steps["balanced"]
    return " ".join([*space.notes(stages), f"Seed {walk.seed}, {step.ties} tie order."])


def overview(walk: Walkthrough, objectives: Sequence[Axis]) -> Figure:
    figure, stages = NotebookFigure(figsize=(WIDTH, HEIGHT)), _stages(walk)
    for i, stage in enumerate(stages):
        left, bottom = (1.35, 9.35)[i % 2], (9.9, 2.35)[i // 2]
        axes = figure.add_axes(
            (left / WIDTH, bottom / HEIGHT, PANEL_WIDTH / WIDTH, PANEL_HEIGHT / HEIGHT)
        )
        space = Space(axes, walk.steps["balanced"], objectives)
        axes.legend(
            handles=space.draw(stage), loc="upper center", bbox_to_anchor=(0.45, -0.17), ncols=2,
            fontsize=FOOTNOTE + 1, frameon=False, handletextpad=0.3, columnspacing=0.8,
            handlelength=1.2, borderaxespad=0, labelspacing=0.3,
        )  # fmt: skip
        space.show_fronts()
        place = axes.transAxes
        axes.text(0, 1.14, stage.title, transform=place, fontsize=TITLE, color=stage.colour,
                  weight="bold")  # fmt: skip
        axes.text(0, 1.06, stage.summary, transform=place, fontsize=TICK, color=INK)
    footnote = _footnote(walk, space, stages)
    figure.text(0.5, 0.008, footnote, ha="center", fontsize=FOOTNOTE, color="0.3")
    return figure


def slides(walk: Walkthrough, objectives: Sequence[Axis]) -> Iterator[Figure]:
    step = walk.steps["balanced"]
    for i, stage in enumerate([population_stage(step), *_stages(walk)]):
        figure = NotebookFigure(figsize=SLIDE)
        space = Space(figure.add_axes((0.1, 0.17, 0.52, 0.68)), step, objectives)
        figure.legend(
            handles=space.draw(stage), loc="lower left", bbox_to_anchor=(0.635, 0.06),
            fontsize=TICK, frameon=False, handletextpad=0.4, handlelength=1.2, labelspacing=0.3,
        )  # fmt: skip
        if i > 0:
            space.show_fronts()
        figure.text(0.04, 0.91, stage.title, fontsize=TITLE + 6, color=stage.colour, weight="bold")
        words = "\n\n".join(textwrap.fill(part, 30) for part in (stage.summary, stage.explanation))
        figure.text(0.645, 0.87, words, fontsize=LABEL - 1, color=INK, va="top")
        figure.text(0.04, 0.02, _footnote(walk, space, [stage]), fontsize=FOOTNOTE - 2, color="0.3")
        yield figure


def rendered(walk: Walkthrough, objectives: Sequence[Axis], kind: str) -> bytes:
    """The contents of a file. It has no date, so that the same step gives the same bytes."""
    contents = io.BytesIO()
    with rc_context({"pdf.fonttype": 42, "svg.hashsalt": "nsga2"}):
        if kind == "pdf":
            with PdfPages(contents, metadata={"CreationDate": None}) as pages:
                for slide in slides(walk, objectives):
                    pages.savefig(slide)
        else:
            metadata = {"Date": None} if kind == "svg" else None
            overview(walk, objectives).savefig(contents, format=kind, dpi=100, metadata=metadata)
    return contents.getvalue()
