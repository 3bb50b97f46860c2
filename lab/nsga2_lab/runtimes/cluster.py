"""Running batches on a Dask cluster. Dask repeats a batch whose worker is lost."""

import time
import uuid
from collections.abc import Sequence
from concurrent.futures import CancelledError
from typing import Any

from nsga2_lab.runtimes.plan import Task
from nsga2_lab.runtimes.progress import REPORT_EVERY, Collector
from nsga2_lab.runtimes.results import FinishedBatch
from nsga2_lab.runtimes.simulation import simulate
from nsga2_reference import InputError

SECONDS_TO_CONNECT = 10


def run_on_cluster(tasks: Sequence[Task], address: str, collector: Collector) -> None:
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask; run: pip install 'dask[distributed]'") from None
    try:
        client = distributed.Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f"no Dask scheduler answers at {address!r}; give its address, such as tcp://HOST:8786"
        ) from None

    topic = f"nsga2-{uuid.uuid4().hex}"
    shares: dict[int, float] = {}
    with client:  # closing it cancels whatever is left
        client.subscribe_topic(topic, lambda event: shares.update([event[1]]))
        futures = [
            client.submit(_work, topic, index, task, key=f"{topic}-{index}", priority=-index)
            for index, task in enumerate(tasks)
        ]
        completed = distributed.as_completed(futures, loop=client.loop)
        for _ in futures:
            while not completed.has_ready():
                for index, share in list(shares.items()):
                    collector.advanced(tasks[index], share)
                time.sleep(REPORT_EVERY)
            collector.finished(_result(next(completed)))


def _result(future: Any) -> FinishedBatch:
    try:
        batch: FinishedBatch = future.result()
    except InputError as error:  # from a user's own rule or benchmark
        raise InputError(f"on the cluster, {error}") from None
    except Exception as error:
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        raise InputError(
            f"the cluster did not finish a batch ({cause}); check that it is up, and that the "
            "scheduler and every worker have balanced-nsga2"
        ) from None
    return batch


def _work(topic: str, index: int, task: Task) -> FinishedBatch:
    from distributed import get_worker

    worker = get_worker()
    key, last_share = worker.get_current_task(), 0.0

    def report(share: float) -> None:
        nonlocal last_share
        # Dask cannot stop a running thread, so the batch must notice that nobody wants it.
        if worker.state.tasks[key].state == "cancelled":
            raise CancelledError
        if share > last_share + 0.01:
            worker.log_event(topic, (index, last_share := share))

    return simulate(task, report)
