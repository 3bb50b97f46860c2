"""Timing contestants in turn, so that a drifting machine treats them alike."""

import os
import platform
import statistics
import time
from importlib.metadata import version


def pin_to_one_core():
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def describe_machine(*packages):
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    return f"{platform.machine()}, Python {platform.python_version()}, {versions}"


def median_rates(contestants, rounds=5):
    """Each contestant returns how much work it did. Gives its median work a second."""
    rates = {name: [] for name in contestants}
    for _ in range(rounds):
        for name, contestant in contestants.items():
            start = time.perf_counter()
            work = contestant()
            rates[name].append(work / (time.perf_counter() - start))
    return {name: statistics.median(own) for name, own in rates.items()}
