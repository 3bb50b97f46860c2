import importlib
import os
import shutil
from pathlib import Path

import pandas
import pytest

from nsga2_lab.runtimes.store import read_store
from tests.support.folders import contents

# As the first release stored it. It is never written again: every later release must open it.
STORED = Path(__file__).parents[2] / "fixtures" / "runs-v1"
COMMAND = "run ojzj -n 6,8 -k 2 -N 4M --runs 3 --trace --json"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "runs")


def test_a_folder_of_format_1_opens_whole(nsga2, folder, tmp_path):
    before, out = contents(folder), tmp_path / "report"
    outcome = nsga2("report --json", folder, "--out", out)
    assert (outcome.status, len(outcome.json["runs"]), outcome.json["planned_runs"]) == (0, 12, 12)
    assert contents(folder) == before
    for name in ("runs.csv", "trace.csv"):
        then = pandas.read_csv(STORED / name)
        assert pandas.read_csv(out / name)[then.columns].equals(then)
    means = pandas.read_csv(STORED / "runs.csv").groupby(["n", "rule"], sort=False).evaluations
    assert pandas.read_csv(out / "summary.csv")["mean"].tolist() == pytest.approx(
        means.mean().tolist()
    )
    for name in ("runtime-ojzj", "coverage", "spread"):
        assert (out / "figures" / f"{name}.png").read_bytes().startswith(b"\x89PNG")
        assert (out / "figures" / f"{name}.pdf").read_bytes().startswith(b"%PDF")


def test_its_command_finds_nothing_left_to_do(nsga2, folder):
    runs = nsga2(COMMAND, "--out", folder).json["runs"]
    assert [run["iterations"] for run in runs] == [r.iterations for r in read_store(STORED).runs()]
    assert (folder / "batches.jsonl").read_bytes() == (STORED / "batches.jsonl").read_bytes()


def test_a_report_on_a_part_says_so_and_simulates_nothing(nsga2, folder):
    path = folder / "batches.jsonl"
    path.write_bytes(torn := path.read_bytes()[:-20])
    outcome = nsga2("report", folder)
    words = outcome.words
    assert "9 of 12 runs are stored." in words
    assert "Line 4 of batches.jsonl is damaged" in outcome.err
    assert "has 3 runs that the stored batches lack" in outcome.err
    assert (folder / "runs.csv").read_bytes() == (STORED / "runs.csv").read_bytes()
    assert "Mean evaluations in each stage" in words
    assert path.read_bytes() == torn


def test_what_cannot_be_reported_on(nsga2, folder, tmp_path):
    nsga2("report", tmp_path).assert_refused("has no experiment.json")
    nsga2("report", STORED, "--out", folder).assert_refused("another experiment")
    (folder / "batches.jsonl").unlink()
    nsga2("report", folder).assert_refused("no finished batch")


def test_a_read_only_folder_gets_its_tables(nsga2, folder, monkeypatch):
    nsga2("run omm -n 4 --runs 2")  # loads the modules, which another user may be unable to read
    importlib.import_module("nsga2_lab.reproduction.report")
    before, user = contents(folder), os.geteuid()
    monkeypatch.chdir(folder)
    folder.chmod(0o555)
    os.seteuid(user or 65534)  # root may write anywhere
    try:
        outcome = nsga2("report .")
    finally:
        os.seteuid(user)
        folder.chmod(0o755)
    assert (outcome.status, contents(folder)) == (0, before)
    assert "Mean evaluations in each stage" in outcome.words
    assert "Permission denied" in outcome.err
    assert "--out DIR" in outcome.err
