"""One seed gives the same runs on any cores, however it is interrupted."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress

import psutil
import pytest
from distributed import Client

from nsga2_lab import measure
from nsga2_lab.runtimes import cluster
from nsga2_lab.runtimes.cores import WORTH_A_POOL
from nsga2_lab.runtimes.measure import measure_experiment
from nsga2_lab.runtimes.plan import Experiment
from tests.support.cli import COMMAND
from tests.support.folders import batches_in
from tests.support.waiting import has_ended, wait_until

LENGTHS = range(20, 32)
RUN = f"run lotz -n {','.join(map(str, LENGTHS))} --runs 4 --json"
ENDLESS = "run omm -n 20 -m 4 -N 2M,3M --rule classic --runs 1 --max-iterations 1000000000"


@pytest.fixture(scope="module")
def runs():
    """Of RUN, in this process."""
    return measure("lotz", LENGTHS, "4M", runs=4, jobs=1).runs


def experiment_of(runs):
    return Experiment(1, tuple(dict.fromkeys(run.cell for run in runs)))


@contextmanager
def started(*arguments):
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(list(map(str, arguments)), start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def workers_of(process):
    children = psutil.Process(process.pid).children()
    return [child for child in children if "spawn_main" in " ".join(child.cmdline())]


def press_ctrl_c(process):
    os.killpg(process.pid, signal.SIGINT)


@pytest.mark.parametrize("stop", [press_ctrl_c, subprocess.Popen.kill])
@pytest.mark.thorough
def test_the_same_command_goes_on_after(stop, runs, nsga2, tmp_path):
    with started(*COMMAND, *RUN.split(), "--jobs", 2, "--out", tmp_path) as process:
        wait_until(lambda: batches_in(tmp_path))
        workers = workers_of(process)
        stop(process)
        wait_until(lambda: all(has_ended(worker.pid) for worker in workers))
        errors = process.communicate(timeout=60)[1]
    assert len(workers) == 2
    assert batches_in(tmp_path) < 2 * len(LENGTHS)
    if stop is press_ctrl_c:
        assert process.returncode == 130
        assert errors.count("\n") == 1
        assert "run the same command" in errors
    resumed = nsga2(RUN, "--jobs", 1, "--out", tmp_path)
    assert resumed.json["runs"] == [run.as_row() for run in runs]


def test_the_number_of_jobs_changes_no_run_and_progress_adds_up(runs):
    experiment, seen = experiment_of(runs), []
    assert sum(task.cost for task in experiment.tasks()) > WORTH_A_POOL
    assert measure_experiment(experiment, jobs=3, show=seen.append).runs == runs
    assert [p.runs_done for p in seen] == sorted(p.runs_done for p in seen)
    assert any(0 < p.share < 1 and p.seconds_left > 0 for p in seen)
    assert seen[-1] == pytest.approx((1, len(runs), len(runs), 0), abs=1e-6)


@pytest.mark.parametrize("victim", ["all", "a worker"])
@pytest.mark.thorough
def test_batches_that_never_end_do_not_outlive_a_stop(victim):
    with started(*COMMAND, *ENDLESS.split(), "--jobs", 2) as process:
        wait_until(lambda: len(workers_of(process)) == 2)
        workers = workers_of(process)
        wait_until(lambda: all(worker.num_threads() > 1 for worker in workers))
        press_ctrl_c(process) if victim == "all" else workers[0].kill()
        errors = process.communicate(timeout=60)[1]
        wait_until(lambda: all(has_ended(worker.pid) for worker in workers))
    expected = (130, "Interrupted. With --out") if victim == "all" else (2, "error: a worker")
    assert (process.returncode, errors[: len(expected[1])]) == expected


@pytest.mark.thorough
def test_a_dask_cluster_that_loses_a_worker(runs, nsga2, tmp_path):
    found_at = tmp_path / "scheduler.json"
    dask = sys.executable, "-m", "dask"
    options = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    options += "--scheduler-file", found_at
    with ExitStack() as stack:
        stack.enter_context(started(*dask, "scheduler", "--port", 0, *options))
        worker = *dask, "worker", "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path
        doomed, _ = (stack.enter_context(started(*worker, *options)) for _ in range(2))
        wait_until(found_at.exists)
        client = stack.enter_context(Client(scheduler_file=found_at, set_as_default=False))
        client.wait_for_workers(2, timeout=60)
        address, killed_at = client.scheduler.address, []

        def kill_one_on_the_way(progress):
            if progress.runs_done and not killed_at:
                assert all(client.processing().values())
                doomed.kill()
                killed_at.append(progress.runs_done)

        result = measure_experiment(
            experiment_of(runs), scheduler=address, show=kill_one_on_the_way
        )
        assert result.runs == runs
        assert killed_at[0] < len(runs)
        assert len(client.nthreads()) == 1
        small = "run omm -n 8 --runs 3 --json"
        assert nsga2(small, "--scheduler", address).json["runs"] == nsga2(small).json["runs"]


def test_a_scheduler_that_does_not_answer(nsga2, monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        nsga2("run omm -n 8 --scheduler", address).assert_refused("no Dask scheduler", address)


def test_bad_jobs(nsga2):
    nsga2("run omm -n 8 --jobs 0").assert_refused("jobs is 0")
