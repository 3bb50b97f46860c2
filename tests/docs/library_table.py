"""Writes the table of docs/libraries.md by checking each: `python -m tests.docs.library_table`."""

import tempfile
from pathlib import Path

from nsga2_properties.checking.libraries import LIBRARIES
from tests.support.cli import in_new_process

PAGE = Path(__file__).parents[2] / "docs" / "libraries.md"
MARK = "<!-- The rest of this page is written by `python -m tests.docs.library_table`. -->\n"


def counterexample(violation):
    values = " ".join(f"({','.join(f'{x:g}' for x in row)})" for row in violation["values"])
    allowed = violation["allowed"] or []
    shown = " or ".join(map(str, allowed)) if 0 < len(allowed) <= 2 else "other sets"
    return (
        f"`{values}`, keep {violation['keep']}: gives {sorted(violation['survivors'])}, where the "
        f"paper allows {shown}. Likely cause: {violation['likely_fault']}."
    )


def row(name):
    with tempfile.TemporaryDirectory() as folder:
        report = in_new_process(f"check {name} --json", cwd=folder).json
    checks = {check["name"]: check for check in report["checks"]}
    violation = checks["legal"]["violation"]
    cells = [
        LIBRARIES[name].distribution,
        report["version"],
        "departs" if violation else f"legal on {checks['legal']['inputs']} inputs",
        "uniform" if checks["uniform-ties"]["status"] == "passed" else "not uniform",
        "; ".join(f"{count}: {why}" for why, count in report["unsupported"].items()),
        counterexample(violation) if violation else "",
    ]
    return f"| {' | '.join(cells)} |\n"


if __name__ == "__main__":
    header = "| Library | Version | Survivors | Final ties | Skipped | Smallest counterexample |"
    table = f"\n{header}\n{'|---' * 6}|\n{''.join(map(row, LIBRARIES))}"
    PAGE.write_text(PAGE.read_text("utf-8").partition(MARK)[0] + MARK + table, "utf-8")
