"""Calling the command line, in this process or in a new one."""

import json
import subprocess
import sys
from typing import NamedTuple

import pytest

from nsga2_lab.cli import main

COMMAND = [sys.executable, "-P", "-m", "nsga2_lab"]


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def words(self):
        """The output with its line breaks and padding undone."""
        return " ".join(self.out.split())

    def assert_refused(self, *words):
        assert (self.status, self.out) == (2, "")
        assert self.err.startswith("error: ")
        assert self.err.count("\n") == 1
        for word in words:
            assert word in self.err


@pytest.fixture
def nsga2(capsys, monkeypatch):
    """`nsga2("run omm -n", 5)` splits its first argument and passes the others as they are."""
    monkeypatch.delenv("COLUMNS", raising=False)

    def call(words, *more):
        status = main([*words.split(), *map(str, more)])
        return Outcome(status, *capsys.readouterr())

    return call


def in_new_process(words, *more, **options):
    arguments = [*COMMAND, *words.split(), *map(str, more)]
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=300, **options)
    return Outcome(done.returncode, done.stdout, done.stderr)
