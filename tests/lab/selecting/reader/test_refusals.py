"""A file that is ambiguous, broken or too large is refused with its cause and its mend."""

import io
import pickle
from pathlib import Path

import numpy as np
import pytest

from nsga2_lab.selecting.reader.sheet import MAX_BYTES


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "cause", "option", "ranks"),
    [
        ("1 2\n2 1\n\n3 4\n2 2\n", "2 sets, the second from line 4", "--set 1", [1, 1]),
        ("1 2\n2 1\n\n3 4\n2 2\n", "2 sets", "--set all", [3, 3, 1, 2]),
        ("a,b\n1,2\na,b\n3,4\n", "2 sets", "--set all", [2, 1]),
        ("id,a,b\n7,1,1\n3,2,2\n", "looks like an id", "--columns 2,3", [2, 1]),
        ("id,a,b\n7,1,1\n3,2,2\n", "looks like an id", "--columns 1,2,3", [1, 1]),
        ("1,9,9\n2,8,8\n3,7,7\n", "looks like an id", "--columns 2,3", [1, 2, 3]),
        ("a\tb\n1,234\t1\n5\t1\n", "line 2, column 1 (a)", "--decimal point", [1, 2]),
        ("a\tb\n1,234\t1\n5\t1\n", "may group thousands", "--decimal comma", [2, 1]),
        ("a;b\n1.200;5\n950;5\n", "may group thousands", "--decimal comma", [1, 2]),
        ("RunID,a\n7,1\n3,2\n", "looks like an id", "--columns 2", [2, 1]),
        ("part,a\n007,1\n003,2\n", "looks like an id", "--columns 2", [2, 1]),
        ("0,1,2\n0.5,0.5,0.5\n1.5,1.5,1.5\n", "may name the columns", "--header", [2, 1]),
        ('"a" "b"\n"3" 1 1\n"5" 2 2\n', "names the row", "--header --columns 2-3", [2, 1]),
        ('{"A": [1, 9], "B": [2, 8], "C": [0, 7]}', "its keys", "--keys rows", [1, 1, 2]),
        ('{"X": [[9, 9], [0, 0]], "F": [[1, 1], [2, 2]]}', "(X, F)", "--columns", [2, 1]),
        ('{"X": [[9, 9], [0, 0]], "F": [1, 2]}', "(X, F)", "--columns", [2, 1]),
        ("number,value,state\n0,1,COMPLETE\n1,9,PRUNED", "pruned", "--skip-incomplete", [1, None]),
        ("a,b\n1,1\n,2\n0,0\n", "line 3, column 1 (a) is empty", "--skip-incomplete", [1, None, 2]),
    ],
)
def test_the_message_names_the_option_that_settles_it(select, content, cause, option, ranks):
    select(content).assert_refused(cause, option)
    settled = select(content, "--columns F" if option == "--columns" else option)
    assert settled.json["ranks"] == ranks


@pytest.mark.parametrize(
    ("content", "note", "ranks"),
    [
        ("0,1\n0.5,0.5\n0.2,0.2\n", "If it names the columns, pass --header", [1, 1, 2]),
        ("name,2023,2024\nx,1,2\n", "Line 1 was read as the header", [1]),
        ("name,a\nA,1\n#B,9\n", "Line 3 was read as a row", [2, 1]),
        ("name,a\nA,1\nMean,1\nStd,0\n", "Line 3 was read as an individual", [1, 1, 2]),
        ("".join(f"5,5,{i}.0\n" for i in range(9, 14)), "column 3 counts up", [5, 4, 3, 2, 1]),
        ('{"values": [[1], [2]], "keep": 1}', "not read: keep", [2, 1]),
        ('{"f": {"x": 1, "y": 2, "z": 3}}', "outer keys were read as columns", [3, 2, 1]),
    ],
)
def test_a_likely_guess_comes_with_a_note(select, content, note, ranks):
    document = select(content).json
    assert note in " ".join(document["notes"])
    assert document["ranks"] == ranks


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no numbers"),
        ("a,b\n", "no numbers"),
        ("a,b\n1,2\n3,\n", "line 3, column 2 (b) is empty"),
        ("a,b\n1,2\n# note\n3,NaN\n", "line 4, column 2 (b) is 'NaN'"),
        ("1 2\n-inf 4\n", "line 2, column 1 is '-inf'"),
        ("nan,1\n2,3\n", "line 1, column 1 is 'nan'"),
        ("a,b\n1,2\n3,4O\n", "line 3, column 2 (b) is '4O'"),
        ("a,b\n1,2\n#DIV/0!,5\n", "line 3, column 1 (a) is '#DIV/0!'"),
        ("name,a,b\nA,failed,failed\nB,1,2\n", "lines 1 and 2 both have text"),
        ('[["A", "n/a"], ["B", 1]]', "row 0, column 2 is 'n/a'"),
        ("big one 9 9\nb 1 2\nc 2 1\n", "line 1 ends at cell 4"),
        ("NA NA\n1 2\n", "line 1, column 1 is 'NA'"),
        ("a,b\n1,CHF 2\n", "'CHF 2'"),
        ("a,b\n1,$2\n3,$4\n", "'$2'"),
        ("1 2\n3\n4 5\n", "line 2 ends at cell 1"),
        ("a,b\n1,2\n3,4,5\n6,7\n", "line 3 ends at cell 3"),
        ("a;b\n1,5;2.5\n", "one decimal mark"),
        ("name,a\nx,1\nTotal,1\n", "looks like a total"),
        ('a,b\n1,2\n"3,4\n', "check its quotes"),
        ("[[1, 2], [3]]", "row 1 has 1 entries"),
        ("[[1, 2], [3, NaN]]", "row 1, column 2 is 'NaN'"),
        ("[[1, 2], [3, null]]", "row 1, column 2 is empty"),
        ("[[1, 2], [3,", "not JSON"),
        ('[{"a": 1, "a": 2}]', "twice"),
        (npy([[1, np.inf]]), "row 0, column 2 is 'inf'"),
        (npy(np.ones((2, 2, 2))), "shape (2, 2, 2)"),
        (npy(np.ones((9, 2)))[:-8], "not a whole .npy"),
        (b"PK\x03\x04...", ".xlsx"),
        (bytes(range(256)), "not text"),
    ],
)
def test_a_broken_file(select, content, cause):
    select(content).assert_refused("data: ", cause)


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: "1e401,1\n", "exponent beyond ±400"),
        (lambda: f"[[1e{'9' * 5000}]]", "exponent beyond ±400"),
        (lambda: "1" * 101, "100 digits"),
        (lambda: "0." + "1" * 100_000, "100 digits"),
        (lambda: "5," * 256, "255 objectives"),
        (lambda: "[" * 100_000, "nested too deeply"),
        (lambda: "1\n" * 4_000_002, "2,000,000 cells"),
        (lambda: npy(np.ones((9, 2))).replace(b"(9, 2), }    ", b"(99999, 99),}"), "2,000,000"),
        (lambda: b" " * (MAX_BYTES + 1), "64 MiB"),
    ],
)
def test_past_a_limit(select, make, limit):
    select(make()).assert_refused(limit)


def test_at_the_limits(select):
    assert select(f"1e400,{'9' * 100}\n1e-400,{'9' * 99}8\n").json["ranks"] == [1, 2]


def test_a_pickle_is_never_loaded(select, tmp_path):
    class Trap:
        def __reduce__(self):
            return Path.touch, (tmp_path / "sprung",)

    select(pickle.dumps(Trap())).assert_refused("pickle")
    select(npy(np.array([Trap()]))).assert_refused("pickle")
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("--columns c", "one of: a, b"),
        ("--columns 0", "from 1 to 2"),
        ("--columns a,1", "twice"),
        ("--columns a:up", "'a:up'"),
        ("--set 2", "from 1 to 1"),
        ("--encoding klingon", "klingon"),
        ("--keep 3", "there are 2 rows"),
        ("--csv", "give one"),
    ],
)
def test_a_bad_option(select, option, cause):
    select("a,b\n1,2\n2,1\n", option).assert_refused(cause)


def test_a_missing_file(nsga2, tmp_path):
    nsga2("select --keep 1", tmp_path / "absent").assert_refused("absent", "No such file")
    nsga2("explain --keep 1", tmp_path).assert_refused("directory")
