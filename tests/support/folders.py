"""Looking at a folder of stored runs from outside."""


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def batches_in(folder):
    path = folder / "batches.jsonl"
    return path.read_bytes().count(b"\n") if path.exists() else 0
