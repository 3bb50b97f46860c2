import pytest

from nsga2_lab.proving import bounds
from nsga2_properties.evidence import gathering
from nsga2_reference import Problem
from nsga2_reference.selection import TIE_BREAKS
from tests.support.cli import in_new_process

LABELS = {
    "proved": [1, 2, 4, 6, 16, 19, 20],
    "measured": [3, 5, 10],
    "not checked here": [7, 8, 9, 11, 12, 13, 14, 15, 17, 18],
}


@pytest.mark.thorough
def test_everything_holds_and_is_labelled_for_what_it_is(tmp_path):
    outcome = in_new_process("prove --json", cwd=tmp_path)
    assert (outcome.status, outcome.err, outcome.json["ok"]) == (0, "", True)
    statements = outcome.json["statements"]
    assert [s["number"] for s in statements] == list(range(1, 21))
    for label, numbers in LABELS.items():
        assert [s["number"] for s in statements if s["evidence"] == label] == numbers
    assert all(s["checks"] for s in outcome.json["supporting"])
    assert list(tmp_path.iterdir()) == []


def test_a_broken_oracle_fails_the_command(nsga2, monkeypatch):
    monkeypatch.setitem(TIE_BREAKS, "balanced", TIE_BREAKS["classic"])
    few = gathering.jobs(False, 1)[:2]
    monkeypatch.setattr(gathering, "jobs", lambda deep, seed: few)
    monkeypatch.setattr(bounds, "jobs", lambda deep, seed: {})
    outcome = nsga2("prove --assumptions")
    assert outcome.status == 1
    assert "Lemma 1 proved" in outcome.words
    assert "Lemma 2 FAILED" in outcome.words
    assert "Lemma 4 not checked here" in outcome.words  # only what this run produced counts
    assert "- the list is sorted" in outcome.words
    assert max(map(len, outcome.out.splitlines())) <= 80


def test_a_mean_near_its_bound_fails():
    assert bounds.against_bounds(3, [("here", [9, 10, 11], 20)]).failure is None
    assert "here" in bounds.against_bounds(3, [("here", [9, 10, 11], 10.5)]).failure


@pytest.mark.parametrize(
    ("problem", "over_e"),
    [
        (Problem("omm", 4, 4), 2 * 4 * 9),
        (Problem("omm", 4, 3), 2 * 4 * 9),
        (Problem("lotz", 4), 2 * 4 * 5 + 2 * 16),
        (Problem("ojzj", 8, 4, 2), 2 * 64 * 9 + 2 * 2 * 2 * 8),
    ],
)
def test_the_bounds_are_the_papers(problem, over_e):
    assert bounds.iteration_bound(problem) == pytest.approx(2.718281828 * over_e)
