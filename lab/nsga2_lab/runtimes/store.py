"""A folder of runs: what the experiment is, and each batch as soon as it has finished."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from nsga2_lab.common.atomic import replacing
from nsga2_lab.common.encodings import marked_encoding
from nsga2_lab.runtimes import store_format
from nsga2_lab.runtimes.own_code import UNKNOWN, OwnProblem
from nsga2_lab.runtimes.plan import Experiment, Task
from nsga2_lab.runtimes.results import FinishedBatch, Run
from nsga2_reference import InputError

MANIFEST, BATCHES, LOCK = "experiment.json", "batches.jsonl", ".lock"
DERIVED = ("runs.csv", "trace.csv", "summary.csv", "cost.json", "figures")


@dataclass
class Store:
    folder: Path
    experiment: Experiment
    batches: dict[Task, FinishedBatch] = field(default_factory=dict)
    damaged_lines: list[int] = field(default_factory=list)

    def runs(self) -> list[Run]:
        """In the experiment's order, whatever order they finished in."""
        stored = (self.batches[task] for task in self.experiment.tasks() if task in self.batches)
        return [run for batch in stored for run in batch.runs]

    def add(self, batch: FinishedBatch) -> None:
        line = json.dumps(store_format.batch_entry(batch, self.experiment), separators=(",", ":"))
        try:
            with (self.folder / BATCHES).open("a+b") as file:
                # A torn line is closed off and not cut away, so nothing here ever removes a byte.
                file.seek(max(file.tell() - 1, 0))
                if file.read(1) not in (b"", b"\n"):
                    line = f"\n{line}"
                file.write(line.encode() + b"\n")
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(
                f"cannot write to {self.folder}: {error.strerror}; the {len(self.batches)} batches "
                "stored so far are safe, so mend that and run the same command again"
            ) from None
        self.batches[batch.task] = batch


def read_store(folder: Path) -> Store:
    """Changes nothing, and so is safe while another process adds to the folder."""
    store = Store(folder, _read_experiment(folder))
    lines = _text(folder / BATCHES).splitlines() if (folder / BATCHES).exists() else []
    for number, line in enumerate(lines, start=1):
        try:
            if line.strip():
                batch = store_format.batch_from(json.loads(line), store.experiment)
                store.batches.setdefault(batch.task, batch)
        except store_format.MALFORMED:
            store.damaged_lines.append(number)
    return store


def _text(path: Path) -> str:
    raw = path.read_bytes()
    return raw.decode(marked_encoding(raw) or "utf-8", errors="replace")


def _read_experiment(folder: Path) -> Experiment:
    path = folder / MANIFEST
    if not path.is_file():
        raise InputError(f"{folder} has no {MANIFEST}; give a folder that --out made")
    try:
        entry = json.loads(_text(path))
        if entry["format"] != store_format.FORMAT:
            raise ValueError(f"its format is not {store_format.FORMAT}")
        version = entry["version"]
        if version == store_format.VERSION:
            return store_format.experiment_from(entry)
    except store_format.MALFORMED as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(
            f"{path} is damaged or not ours ({cause}); restore it, or use another folder"
        ) from None
    raise InputError(
        f"{path} has the format version {version!r:.20}, and this release reads "
        f"{store_format.VERSION}; upgrade balanced-nsga2"
    )


@contextmanager
def open_store(folder: Path, experiment: Experiment) -> Iterator[Store]:
    """For one writer at a time. A folder that is refused is left as it was."""
    from filelock import FileLock, Timeout  # late, so that `--help` is instant

    _refuse_if_taken(folder, experiment)
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / LOCK, blocking=False)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(
            f"{folder} is in use by another process; wait for it, or use another folder"
        ) from None
    try:
        _refuse_if_taken(folder, experiment)  # again, now that nobody can come in between
        if not (folder / MANIFEST).exists():
            with replacing(folder / MANIFEST) as file:
                json.dump(store_format.experiment_entry(experiment), file, indent=1)
        store = read_store(folder)
        # A folder holds no user's code, so the cells are those at hand, split as they are stored.
        pairs = zip(experiment.cells, store.experiment.cells, strict=True)
        cells = [replace(cell, batches=old.batches, paired=old.paired) for cell, old in pairs]
        store.experiment = replace(store.experiment, cells=tuple(cells))
        yield store
    finally:
        lock.release()


def _refuse_if_taken(folder: Path, experiment: Experiment) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; give a folder")
    if (folder / MANIFEST).exists():
        stored = _read_experiment(folder)
        _refuse_other_code(folder, stored, experiment)
        if difference := _difference(stored, experiment):
            raise InputError(
                f"{folder} holds another experiment ({difference}); repeat its command to go on "
                "with it, or use another folder"
            )
    elif taken := [name for name in (BATCHES, *DERIVED) if (folder / name).exists()]:
        raise InputError(f"{folder} has a {taken[0]} of something else; use another folder")


def _refuse_other_code(folder: Path, stored: Experiment, wanted: Experiment) -> None:
    then, now = _fingerprints(stored), _fingerprints(wanted)
    for place in sorted(then.keys() & now.keys()):
        name, _ = place
        if then[place].startswith(UNKNOWN) or now[place].startswith(UNKNOWN):
            raise InputError(
                f"{name} reaches an object that cannot be compared, so we cannot tell whether it "
                f"is the code that the runs in {folder} were made with; use another folder"
            )
        if then[place] != now[place]:
            raise InputError(
                f"{name} has changed since the runs in {folder} were made: its code, the data "
                "that it reaches, or the version of Python; restore it, or use another folder"
            )


def _fingerprints(experiment: Experiment) -> dict[tuple[str, int], str]:
    """By the code's name and n, since a benchmark has other data at each size."""
    found = {}
    for cell in experiment.cells:
        if cell.own_rule:
            found[cell.rule, 0] = cell.own_rule.fingerprint
        if isinstance(cell.problem, OwnProblem):
            found[cell.problem.name, cell.problem.n] = cell.problem.code.fingerprint
    return found


def _difference(stored: Experiment, wanted: Experiment) -> str | None:
    """The split into batches is no difference: a stored experiment goes on with its own."""
    if stored.kind != wanted.kind:
        return f"it is of `nsga2 {stored.kind}`"
    if stored.seed != wanted.seed:
        return f"its seed is {stored.seed}"
    old, new = (
        [store_format.cell_entry(replace(cell, batches=1, paired=False)) for cell in own.cells]
        for own in (stored, wanted)
    )
    for name in new[0]:
        had = list(dict.fromkeys(cell.get(name) for cell in old))
        if had != list(dict.fromkeys(cell.get(name) for cell in new)):
            return f"it has {name} = {', '.join(map(str, had[:6]))}"
    return None if old == new else "it has other cells"
