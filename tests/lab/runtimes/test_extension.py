"""Adding runs, sizes and rules to a folder, and noticing that its files were changed."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from nsga2_lab import measure
from nsga2_lab.runtimes.measure import measure_experiment
from nsga2_lab.runtimes.plan import Experiment
from nsga2_lab.runtimes.store import Store, read_store
from nsga2_reference import InputError
from tests.support.folders import contents

RELEASED = Path(__file__).parents[2] / "fixtures" / "runs-v1"


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(RELEASED, tmp_path / "runs")


def go_on(folder, n=(6, 8), runs=3, **options):
    return measure("ojzj", n, "4M", k=2, runs=runs, trace=True, out=folder, **options)


def rows(runs):
    return [(run.as_row(), run.trace, run.spread) for run in runs]


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


@pytest.mark.parametrize("lines", [4, 1], ids=["finished", "unfinished"])
def test_a_released_folder_is_extended_and_keeps_its_runs(old, lines):
    path = old / "batches.jsonl"
    path.write_bytes(before := b"".join(path.read_bytes().splitlines(True)[:lines]))
    had = rows(read_store(old).runs())
    result = go_on(old, n=(6, 7, 8), runs=6)
    assert path.read_bytes().startswith(before)
    assert all(row in rows(result.runs) for row in had)
    assert [summary.runs for summary in result.summaries()] == [6] * 6
    assert len(result.comparisons()) == 3
    store = read_store(old)
    assert (rows(store.runs()), store.damaged_lines) == (rows(result.runs), {})


def test_added_runs_have_streams_of_their_own(tmp_path):
    for runs in (4, 8, 12):
        result = measure("omm", 12, "4M", rule="classic", runs=runs, trace=True, out=tmp_path)
    assert [run.run for run in result.runs] == list(range(12))
    assert len({(run.coverage_changes, run.spread) for run in result.runs}) == 12


def test_a_later_rule_is_compared_with_the_stored_one(tmp_path):
    measure("omm", [6, 8], "4M", rule="classic", runs=2, out=tmp_path)
    result = measure("omm", [6, 8], "4M", runs=4, out=tmp_path)
    assert [(c.baseline.runs, c.challenger.runs) for c in result.comparisons()] == [(4, 4)] * 2
    assert [s.cell.rule for s in result.summaries()] == ["classic", "balanced"] * 2


def test_asking_for_less_gives_the_first_runs_and_loses_nothing(old):
    whole = go_on(old).runs
    before = contents(old)
    part = go_on(old, n=8, runs=2, rule="balanced").runs
    assert rows(part) == rows(whole[9:11])
    assert contents(old) == before


def test_a_stop_between_the_new_plan_and_its_first_batch(old, tmp_path, monkeypatch):
    expected = go_on(shutil.copytree(old, tmp_path / "twin"), runs=5).runs
    with monkeypatch.context() as patch:
        patch.setattr(Store, "add", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            go_on(old, runs=5)
    assert rows(read_store(old).runs()) == rows(read_store(RELEASED).runs())
    assert go_on(old, runs=5).runs == expected


def test_a_reproduction_takes_new_cells_and_keeps_its_own_batching(tmp_path):
    cells = [s.cell for s in measure("omm", [6, 8], "4M", runs=4).summaries()]
    paired = tuple(replace(cell, paired=True, batches=2) for cell in cells)
    had = measure_experiment(Experiment(1, paired[:2], "reproduce"), out=tmp_path).runs
    now = measure_experiment(Experiment(1, tuple(cells[::-1]), "reproduce"), out=tmp_path).runs
    assert (now[:8], len(now)) == (had, 16)


def test_a_changed_benchmark_is_refused_at_a_new_size(tmp_path):
    def benchmark(scale):
        def ones(n):
            front = [(scale * i, n - i) for i in range(n + 1)]
            return lambda x: (scale * sum(x), n - sum(x)), front

        return ones

    measure(benchmark(1), 3, "4M", runs=1, out=tmp_path)
    measure(benchmark(1), 4, "4M", runs=1, out=tmp_path)
    with pytest.raises(InputError, match="has changed"):
        measure(benchmark(2), 5, "4M", runs=1, out=tmp_path)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-32", "utf-8-sig"])
@pytest.mark.parametrize("appended", [0, 1], ids=["whole", "with a line of UTF-8"])
def test_a_folder_saved_in_another_encoding_goes_on(old, encoding, appended):
    path = old / "batches.jsonl"
    lines = path.read_text().splitlines()
    tail = "".join(f"\n{line}\n" for line in lines[2 : 2 + appended]).encode()
    path.write_bytes(f"{lines[0]}\r\n{lines[1]}\r\n".encode(encoding) + tail)
    (old / "experiment.json").write_text((old / "experiment.json").read_text(), encoding)
    (old / "runs.csv").unlink()
    assert len(read_store(old).batches) == 2 + appended
    go_on(old)
    assert (len(read_store(old).batches), read_store(old).damaged_lines) == (4, {})


def test_old_batches_are_guarded_once_the_folder_has_been_added_to(old):
    go_on(old, runs=4)
    edit(old / "batches.jsonl", '"iterations":14', '"iterations":114')
    with pytest.warns(UserWarning, match="Line 1 of batches.jsonl is damaged: it was edited"):
        assert 114 not in [run.iterations for run in go_on(old, runs=4).runs]


def test_an_edit_without_checksums_shows_against_the_csv(old):
    edit(old / "batches.jsonl", '"iterations":14', '"iterations":114')
    with pytest.warns(UserWarning, match="disagrees with the stored batches"):
        go_on(old)
    assert (old / "runs-before-1.csv").read_bytes() == (RELEASED / "runs.csv").read_bytes()


@pytest.mark.parametrize(("was", "now"), [('"N": 20', '"N": 200'), ('"checksum"', '"was"')])
def test_an_edited_manifest_is_refused(nsga2, old, was, now):
    go_on(old, runs=4)
    edit(old / "experiment.json", was, now)
    nsga2("report", old).assert_refused("experiment.json is damaged", "checksum")


def test_spacing_and_the_order_of_fields_are_no_edit(old):
    runs, path = go_on(old, runs=4).runs, old / "batches.jsonl"
    entries = map(json.loads, path.read_text().splitlines())
    path.write_text("\n\n".join(json.dumps(entry, sort_keys=True) for entry in entries))
    assert tuple(read_store(old).runs()) == runs
