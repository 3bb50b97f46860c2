import re
from collections import Counter
from pathlib import Path

import pytest

from nsga2_fast import select
from nsga2_lab import plot_step
from nsga2_lab.teaching.step_figure_space import axis_of
from nsga2_reference import InputError

VALUES = [(0.5, 3)] * 9 + [(1.5, 4)] * 5 + [(2.5, 7)] * 2 + [(3, 1)]


def drawn(axes, start):
    """How many marks each place has, of those whose meaning starts so."""
    lines = [line for line in axes.lines if line.get_label().startswith(start)]
    return Counter(tuple(point) for line in lines for point in line.get_xydata().tolist())


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


@pytest.mark.parametrize("ties", ["random", pytest.param("stable", marks=pytest.mark.thorough)])
def test_the_survivors_are_those_of_select_in_the_users_signs(ties):
    options = {"minimize": [True, False], "seed": 3, "ties": ties}
    fronts, distances, *rules = plot_step(VALUES, 12, **options).axes
    assert (fronts.get_xlabel(), fronts.get_ylabel()) == ("f1 (min)", "f2 (max)")
    assert drawn(fronts, "later front") == {(3, 1): 1}
    assert drawn(distances, "infinite").keys() == {(0.5, 3), (2.5, 7)}
    for axes, rule in zip(rules, ("classic", "balanced"), strict=True):
        kept = Counter(VALUES[x] for x in select(VALUES, 12, rule=rule, **options))
        assert drawn(axes, "stays") == kept
        assert drawn(axes, "goes") == Counter(VALUES) - kept


@pytest.mark.thorough
def test_many_copies_become_discs_with_counts():
    *_, balanced = plot_step([(0, 1)] * 900 + [(1, 0)] * 100, 100, ties="stable").axes
    assert {"50/900", "50/100"} <= {text.get_text() for text in balanced.texts}
    assert legend(balanced) == ["stays by distance (4)", "stays by quota (96)", "goes by lot (900)"]


@pytest.mark.thorough
def test_one_objective_lies_on_a_line():
    *_, balanced = plot_step([[1], [2], [5]], 2).axes
    assert drawn(balanced, "stays") == {(2, 0): 1, (5, 0): 1}
    assert list(balanced.get_yticks()) == []


def test_numbers_that_floats_would_merge_stay_apart():
    assert axis_of("f", [2**60, 2**60 + 1], False) == ("f above its least (max)", [0, 1])


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        ([(1, 2, 3)], {}, "one or two objectives, and this one has 3"),
        ([(10**400, 1)], {}, "'f1' is too large or too small to draw"),
        ([(1, 2)], {"ties": "sorted"}, "ties"),
        ([], {}, "values is empty"),
    ],
)
def test_what_cannot_be_drawn_is_refused(values, options, words):
    with pytest.raises(InputError, match=words):
        plot_step(values, 1, **options)


@pytest.mark.parametrize(
    ("name", "words"), [("step.gif", ".png, .svg or .pdf"), ("no/step.png", "not a folder")]
)
def test_a_bad_name_is_refused_before_the_file_is_read(nsga2, tmp_path, name, words):
    outcome = nsga2("explain", "missing.csv", "--keep", "1", "--figure", tmp_path / name)
    assert outcome.status == 2
    assert words in " ".join(outcome.err.split())


@pytest.mark.thorough
def test_a_pdf_has_a_slide_for_each_stage(nsga2, tmp_path):
    assert nsga2("explain", "--figure", tmp_path / "step.PDF").out == nsga2("explain").out
    pages = re.findall(rb"/MediaBox \[ 0 0 (\S+) (\S+) \]", (tmp_path / "step.PDF").read_bytes())
    assert [float(w) / float(h) for w, h in pages] == pytest.approx([16 / 9] * 5, rel=1e-3)


@pytest.mark.thorough
def test_a_files_names_and_numbers_are_drawn_as_written(nsga2, tmp_path):
    table, picture = Path(tmp_path, "in.csv"), Path(tmp_path, "step.svg")
    table.write_text("$\\cost$;<b>mass\n100,5;0,25\n300,5;0,75\n")
    nsga2("explain", table, "--keep", "1", "--minimize", "--figure", picture)
    texts = re.findall("<!-- (.*) -->", picture.read_text())  # matplotlib notes each text so
    assert {"$\\cost$ (min)", "&lt;b&gt;mass (min)", "200", "0.4"} <= set(texts)
