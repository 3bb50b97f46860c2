"""The timings of `nsga2 reproduce`, kept so that `nsga2 report` need not repeat them."""

import json
from pathlib import Path

from nsga2_lab.common.atomic import replacing
from nsga2_lab.reproduction.cost import Cost
from nsga2_lab.runtimes.store_format import MALFORMED

NAME = "cost.json"


def write_costs(folder: Path, costs: list[Cost]) -> None:
    with replacing(folder / NAME) as file:
        json.dump([cost._asdict() for cost in costs], file, indent=1)


def read_costs(folder: Path) -> list[Cost]:
    """None are given if the file is missing or damaged, so that they are measured again."""
    try:
        entries = json.loads((folder / NAME).read_bytes())
        return [
            Cost(
                str(entry["engine"]),
                str(entry["work"]),
                *(float(entry[name]) for name in Cost._fields[2:]),
            )
            for entry in entries
        ]
    except (FileNotFoundError, *MALFORMED):
        return []
