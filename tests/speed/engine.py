"""The fast engine against genoxide and pymoo, on one core: `python -m tests.speed.engine`."""

import subprocess
import sys
from functools import partial

import numpy as np

import nsga2_fast
from nsga2_lab import measure
from nsga2_reference.vocabulary import RULES
from tests.speed import peers
from tests.speed.timing import describe_machine, median_rates, pin_to_one_core

PEAK_MEMORY = """
import numpy, nsga2_fast, time
values = numpy.random.default_rng(1).random((200_000, {m}))
start = time.perf_counter()
nsga2_fast.select(values, 100_000)
seconds = time.perf_counter() - start
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(f"| {m} | {{int(peak.split()[1]) / 1024:.0f}} MiB | {{seconds:.2f}} s |")
"""


def ours(problem, n, N, rule, runs, **options):
    # The peers simulate individuals, so simulating counts would not be the same work.
    result = measure(problem, n, N, rule=rule, runs=runs, method="individuals", **options)
    return sum(run.evaluations for run in result.runs)


def whole_runs():
    print("| Work | Rule | M evaluations/s | × genoxide | × pymoo |\n|---|---|--:|--:|--:|")
    for problem, n, iterations in [("omm", 50, 140), ("lotz", 100, 900)]:
        N = 8 * (n + 1)
        contestants = {
            (runs, rule): partial(ours, problem, n, N, rule, runs)
            for runs in (50, 1)
            for rule in RULES
        }
        contestants["genoxide"] = partial(
            peers.run_genoxide, peers.FUNCTIONS[problem], n, N, iterations
        )
        contestants["pymoo"] = partial(peers.run_pymoo, problem, n, N, iterations // 10)
        rates = median_rates(contestants)
        genoxide, pymoo = rates.pop("genoxide"), rates.pop("pymoo")
        for (runs, rule), rate in rates.items():
            work = f"{problem}, n = {n}, N = 8M, {runs} run{'s' * (runs > 1)}"
            print(
                f"| {work} | {rule} | {rate / 1e6:.1f} "
                f"| {rate / genoxide:.1f} | {rate / pymoo:.0f} |"
            )


def selection():
    print("\n| m | `select`, ms | pymoo, ms | × pymoo |\n|--:|--:|--:|--:|")
    for m in (2, 3, 5):
        values = np.random.default_rng(m).random((20_000, m))
        calls = {"ours": partial(nsga2_fast.select, values, 10_000)}
        calls["pymoo"] = peers.pymoo_selection(values, 10_000)
        rates = median_rates({name: lambda c=c: len(c()) / 10_000 for name, c in calls.items()}, 15)
        we, they = rates["ours"], rates["pymoo"]
        print(f"| {m} | {1000 / we:.1f} | {1000 / they:.1f} | {we / they:.1f} |")


def scaling():
    print("\n| Work | Cost of an evaluation at N = 80M over that at 8M |\n|---|--:|")
    for problem, n, m, runs in [("omm", 50, 2, 50), ("lotz", 100, 2, 50), ("omm", 40, 4, 6)]:
        work = partial(ours, problem, n, rule="balanced", runs=runs, m=m, max_iterations=50)
        rates = median_rates({N: partial(work, N=N) for N in ("8M", "80M")}, 3)
        print(f"| {problem}, n = {n}, m = {m} | {rates['8M'] / rates['80M']:.2f} |")


def memory():
    print("\n| m | Peak memory of the process | Time |\n|--:|--:|--:|", flush=True)
    for m in (2, 3):
        subprocess.run([sys.executable, "-c", PEAK_MEMORY.format(m=m)], check=True)


if __name__ == "__main__":
    pin_to_one_core()
    print(describe_machine("numpy", "moocore", "genoxide", "pymoo"), end="\n\n")
    whole_runs()
    selection()
    scaling()
    if sys.platform == "linux":
        memory()
