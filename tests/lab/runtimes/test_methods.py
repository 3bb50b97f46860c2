"""Which cells are simulated on counts, and how the results say so."""

import json
import shutil
from pathlib import Path

import pandas
import pytest

from nsga2_lab import measure
from nsga2_lab.runtimes.limits import batch_bytes
from nsga2_lab.runtimes.store import read_store
from nsga2_reference import InputError
from tests.support.folders import contents

# Release 0.1.0 ran `run omm -n 8 -N 16M --runs 4`, at a size that now goes to counts.
RELEASED = Path(__file__).parents[2] / "fixtures" / "runs-v1-large"


def cell_of(problem, n, N, **options):
    options = {"rule": "balanced", "runs": 1, "max_iterations": 0} | options
    return measure(problem, n, N, **options).runs[0].cell


@pytest.mark.parametrize(
    ("problem", "N", "options", "method"),
    [
        ("omm", "4M", {}, "individuals"),
        ("omm", "8M", {}, "counts"),
        ("omm", "8M", {"m": 4}, "counts"),
        ("omm", "8M", {"parents": "each"}, "individuals"),
        ("omm", "64M", {"parents": "each"}, "counts"),
        ("ojzj", "64M", {}, "counts"),
        ("omm", "64M", {"ties": "stable"}, "individuals"),
        ("omm", "64M", {"engine": "reference"}, "individuals"),
        ("omm", "64M", {"rule": lambda *_: []}, "individuals"),
        ("lotz", "64M", {}, "individuals"),
    ],
)
def test_counts_are_chosen_where_they_are_exact_and_faster(problem, N, options, method):
    assert cell_of(problem, 10, N, **options).method == method


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("lotz -n 8", "only on omm and ojzj"),
        ("omm -n 8 --ties stable", "random ties"),
        ("omm -n 8 --engine reference", "fast engine"),
        ("omm -n 3000", "at most 2,000 bits"),
        ("omm -n 8 -N 500000000", "499,999,999"),
    ],
)
def test_counts_are_refused_where_they_do_not_apply(nsga2, options, cause):
    nsga2(f"run {options} --method counts").assert_refused(cause)


def test_an_unknown_method():
    with pytest.raises(InputError, match="individuals"):
        measure("omm", 8, "4M", method="count")


def test_n_alone_decides_the_memory_and_the_batches():
    small, large = (cell_of("omm", 100, N, runs=50) for N in (10**4, 499_999_999))
    assert (batch_bytes(small), small.batches) == (batch_bytes(large), large.batches)


def test_stages_trace_and_spread_on_counts():
    for run in measure("ojzj", 16, 10**5, k=2, runs=3, trace=True).runs:
        assert run.stage_ends[0] == 0 <= run.stage_ends[1] <= run.iterations
        assert run.trace[run.stage_ends[1]] >= 13
        assert run.trace[-1] == 15
        assert [f_1 for f_1, _ in run.spread] == [2, *range(4, 17), 18]
        assert sum(copies for _, copies in run.spread) <= 10**5
    (run,) = measure("omm", 8, 10**8, rule="classic", runs=1, trace=True).runs
    assert sum(copies for _, copies in run.spread) == 10**8


def test_every_output_records_the_method(nsga2, tmp_path):
    command = f"run omm -n 8 -N 4M,16M --rule balanced --runs 2 --out {tmp_path}"
    words = nsga2(command).words
    assert "Simulated on counts of individuals, which is exact: N = 16M at n = 8." in words
    document = nsga2(command, "--json").json
    manifest = json.loads((tmp_path / "experiment.json").read_text())
    table = pandas.read_csv(tmp_path / "runs.csv").to_dict("records")
    for rows in (document["runs"][::2], document["summaries"], manifest["cells"], table[::2]):
        assert [row["method"] for row in rows] == ["individuals", "counts"]
    assert {run["engine"] for run in document["runs"]} == {"fast"}


def test_a_released_folder_goes_on_with_individuals(nsga2, tmp_path):
    folder = shutil.copytree(RELEASED, tmp_path / "runs")
    lines = (folder / "batches.jsonl").read_text().splitlines(keepends=True)
    (folder / "batches.jsonl").write_text(lines[0])
    before = contents(folder)
    command = f"run omm -n 8 -N 16M --runs 4 --out {folder}"
    nsga2(command, "--method", "counts").assert_refused("method = individuals")
    assert contents(folder) == before
    runs = measure("omm", 8, ["16M", "32M"], runs=4, out=folder).runs
    assert [run.cell.method for run in runs] == 8 * ["individuals"] + 8 * ["counts"]
    assert list(runs[:8]) == read_store(RELEASED).runs()
    assert list(runs) == read_store(folder).runs()
