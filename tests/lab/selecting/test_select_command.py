import csv
import io
from pathlib import Path

import pytest

DESIGNS = Path(__file__).parents[3] / "examples" / "designs.csv"
HOSTILE = ["=1+1", "[red]x[/red]", "a\x1b[2Jb", "@SUM(A1)", "two\nlines", ":smile:", "-x", "007"]


@pytest.fixture
def hostile(tmp_path):
    with (path := tmp_path / "labels.csv").open("w", newline="") as file:
        rows = ([label, i, -i] for i, label in enumerate(HOSTILE))
        csv.writer(file).writerows([["=name", "[bold]a", "rank"], *rows])
    return path


@pytest.mark.parametrize(
    ("options", "used", "ranks"),
    [
        ("", "cost (max), range (max)", [1, 5, 4, 3, 3, 2]),
        ("--minimize", "cost (min), range (min)", [5, 1, 2, 2, 3, 4]),
        ("--columns cost:min,range", "cost (min), range (max)", [1, 1, 1, 2, 1, 1]),
        ("--columns cost:min --columns 3", "cost (min), range (max)", [1, 1, 1, 2, 1, 1]),
        ("--columns 3:max,2 --minimize", "range (max), cost (min)", [1, 1, 1, 2, 1, 1]),
        ("--columns range", "range (max)", [1, 6, 4, 5, 3, 2]),
    ],
)
def test_every_output_says_which_columns_and_directions(nsga2, options, used, ranks):
    words = f"select --keep 3 {options}"
    document = nsga2(words, DESIGNS, "--json").json
    assert document["ranks"] == ranks
    assert ", ".join(f"{c['name']} ({c['direction']})" for c in document["columns"]) == used
    assert f"Objectives: {used}." in nsga2(words, DESIGNS).out
    assert f"Objectives: {used}." in nsga2(words, DESIGNS, "--csv").err


def test_the_csv_keeps_the_other_columns(nsga2):
    outcome = nsga2("select --keep 3 --columns cost:min,range --csv", DESIGNS)
    rows = list(csv.reader(io.StringIO(outcome.out)))
    assert [row[:-2] for row in rows] == list(csv.reader(DESIGNS.read_text().splitlines()))
    assert [row[0] for row in rows if row[-1] == "TRUE"] == ["Albatross", "Bunting", "Fulmar"]
    assert [row[-2] for row in rows] == ["rank", "1", "1", "1", "2", "1", "1"]


def test_the_rule_and_the_seed_count(nsga2, tmp_path):
    (path := tmp_path / "copies").write_text("0 1\n" * 40 + "1 0\n" * 10)

    def survivors(options):
        return nsga2(f"select --keep 20 --ties stable --json {options}", path).json["survivors"]

    assert sum(row >= 40 for row in survivors("")) == 10
    assert sum(row >= 40 for row in survivors("--rule classic")) < 10
    assert survivors("--seed 1") == survivors("") != survivors("--seed 2")


def test_text_stays_text_in_a_spreadsheet(nsga2, hostile):
    out = nsga2("select --keep 2 --columns 2,3 --csv", hostile).out
    header, *rows = csv.reader(io.StringIO(out, newline=""))
    assert header == ["'=name", "[bold]a", "rank", "nsga2_rank", "survives"]
    assert [row[0] for row in rows] == ["'" * (text[0] in "=@-") + text for text in HOSTILE]
    assert rows[1][2] == "-1"


@pytest.mark.parametrize("command", ["select", "explain"])
def test_text_stays_text_in_a_terminal(nsga2, hostile, command):
    out = nsga2(f"{command} --keep 2 --columns 2,3", hostile).out
    assert "\x1b" not in out
    shown = ["[red]x[/red]", ":smile:", r"a\x1b[2Jb", "007"] if command == "select" else []
    for text in ["[bold]a", *shown]:
        assert text in out


def test_a_long_table_says_what_it_leaves_out(nsga2, tmp_path):
    (path := tmp_path / "long").write_text("".join(f"{i} {-i}\n" for i in range(1000)))
    words = nsga2("select --keep 300", path).words
    assert "300 of 1,000 rows survive" in words
    assert "The table has 200 of the survivors" in words
