from fractions import Fraction

import numpy as np
import pytest

from nsga2_reference import selection_law
from nsga2_reference.vocabulary import RULES
from tests.support.cases import SELECTIONS, VARIANTS
from tests.support.cli import in_new_process


@pytest.fixture
def file_of(tmp_path):
    def write(values):
        np.save(tmp_path / "values.npy", values)
        return tmp_path / "values.npy"

    return write


def test_the_built_in_example_walks_through_every_line(nsga2):
    outcome = nsga2("explain")
    for words in (
        "j* = 1", "1/2 0 1/2", "C_5, of distance 0", "s = 5", "⌊5/2⌋ = 2",
        "leftover of 1", "stays: distance", "stays: quota", "stays: lot",
        "goes: lot", "goes: rank", "≤ 2m = 4",
    ):  # fmt: skip
        assert words in outcome.words
    assert max(map(len, outcome.out.splitlines())) <= 80
    assert "\x1b" not in outcome.out


def test_a_pipe_that_speaks_only_ascii(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    outcome = in_new_process("explain")
    assert (outcome.status, outcome.err) == (0, "")
    assert "stays: quota" in outcome.out
    assert "<= 2m = 4" in outcome.out
    assert "\\" not in outcome.out


@pytest.mark.parametrize(("rule", "ties"), VARIANTS)
def test_it_agrees_with_select_and_with_the_exact_law(nsga2, file_of, rule, ties):
    for seed, case in enumerate(SELECTIONS[::11]):
        values, keep = np.array(case["values"], float), case["keep"]
        options = f"--keep {keep} --rule {rule} --ties {ties} --seed {seed} --json"
        selected = nsga2(f"select {options} --columns 1-{values.shape[1]}", file_of(values)).json
        told = nsga2(f"explain {options} --columns 1-{values.shape[1]}", file_of(values)).json
        assert {name: told[name] for name in selected} == selected

        own, law = told["rules"][rule], selection_law(values, keep, rule=rule, ties=ties)
        assert [int(x) for x, fate in own["fates"].items() if "stays" in fate] == told["survivors"]
        assert told["chances_over_all_orders"]
        for x, value in enumerate(values):
            copies = set(np.flatnonzero((values == value).all(axis=1)))
            chance = sum(p for survivors, p in law.items() if survivors & copies)
            assert Fraction(own["value_chances"][str(x)]) == chance


def test_the_lemmas_counts_are_those_of_the_step(nsga2, file_of):
    path = file_of([(0, 1)] * 25 + [(1, 0)] * 9)
    told = nsga2("explain --keep 14 --ties stable --json", path).json
    lemmas = {line["lemma"]: (line["bound"], line["actual"]) for line in told["lemmas"]}
    rare = {rule: sum(x >= 25 for x in told["rules"][rule]["survivors"]) for rule in RULES}
    assert lemmas["Lemma 1"] == ("≤ 2m = 4", {"classic": 2, "balanced": 2})
    assert lemmas["Lemma 2"] == ("≥ 3", {"classic": min(rare["classic"], 7), "balanced": 7})
    assert lemmas["Lemma 4"] == ("= 2", {"classic": 2, "balanced": 2})


def test_a_large_input_is_summarised_by_value(nsga2, file_of):
    ones = np.random.default_rng(1).binomial(200, 0.5, 3000)
    outcome = nsga2("explain --keep 1500", file_of(np.column_stack((ones, 200 - ones))))
    assert "× stays: quota" in outcome.words
    assert "values, around the cut" in outcome.words
    assert len(outcome.out.splitlines()) < 300
    assert max(map(len, outcome.out.splitlines())) <= 80


def test_it_says_when_the_chances_are_for_one_tie_order(nsga2, file_of):
    ones = np.random.default_rng(1).binomial(200, 0.5, 3000)
    outcome = nsga2("explain --keep 60", file_of(np.column_stack((ones, 200 - ones))))
    assert "too many orders" in outcome.words


def test_many_distinct_rows_of_many_digits_keep_their_numbers(nsga2, tmp_path):
    x = np.random.default_rng(1).random(100)
    np.savetxt(tmp_path / "front", np.column_stack((x, 1 - x)))
    out = nsga2("explain --keep 50", tmp_path / "front").out
    lines = [line.split() for line in out.splitlines() if ": distance" in line]
    assert len(lines) > 25
    for row, first, *_ in lines:
        assert float(first.strip("(≈,")) == pytest.approx(x[int(row)], rel=1e-4)


def test_refusals(nsga2, file_of):
    nsga2("explain", file_of([(1, 2)])).assert_refused("--keep is missing")
    nsga2("explain --keep 25").assert_refused("there are 24 rows")
    nsga2("explain --keep 1", file_of(np.ones((50_001, 2), int))).assert_refused("nsga2 select")
