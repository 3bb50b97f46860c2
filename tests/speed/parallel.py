"""Two cores against one: `python -m tests.speed.parallel`.

The peer is two unrelated processes at once, which shows what the machine itself can give.
"""

import subprocess
from functools import partial

from tests.speed.timing import describe_machine, median_rates
from tests.support.cli import COMMAND

WORK = "run lotz -n 100,110,120 -N 4M,8M --json"


def at_once(copies, jobs):
    command = [*COMMAND, *WORK.split(), "--jobs", str(jobs)]
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(copies)]
    assert [process.wait() for process in processes] == [0] * copies
    return copies


if __name__ == "__main__":
    print(describe_machine("numpy"), end="\n\n")
    rates = median_rates(
        {
            "`--jobs 1`": partial(at_once, 1, 1),
            "`--jobs 2`": partial(at_once, 1, 2),
            "two copies of `--jobs 1` at once": partial(at_once, 2, 1),
        },
        rounds=3,
    )
    print(f"| `nsga2 {WORK}` | Seconds for each | Speed-up |\n|---|--:|--:|")
    for name, rate in rates.items():
        print(f"| {name} | {1 / rate:.1f} | {rate / rates['`--jobs 1`']:.2f} |")
