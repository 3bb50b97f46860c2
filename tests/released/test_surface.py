"""A program written against a release keeps working: things may be added, and never taken away."""

import json

import pytest

from tests.released.surface import LONG_COMMANDS, ROOT, flags, json_output, public_names

RELEASES = [
    json.loads(path.read_text("utf-8"))
    for path in sorted((ROOT / "tests" / "fixtures").glob("surface-*.json"))
]


def released(section, thorough=()):
    return pytest.mark.parametrize(
        ("name", "then"),
        [
            pytest.param(name, then, id=name, marks=[pytest.mark.thorough] * (name in thorough))
            for release in RELEASES
            for name, then in release[section].items()
        ],
    )


def assert_old_calls_work(then, now):
    by_position = [parameter for parameter in then if parameter[1] != "KEYWORD_ONLY"]
    assert [p[0] for p in now[: len(by_position)]] == [p[0] for p in by_position]
    current = {name: (kind, default) for name, kind, default in now}
    for name, kind, default in then:
        kind_now, default_now = current.pop(name)
        assert kind_now in (kind, "POSITIONAL_OR_KEYWORD"), name
        assert default in (None, default_now), name
    assert all(default or kind.startswith("VAR") for kind, default in current.values()), current


def test_there_is_a_release_to_compare_with():
    assert RELEASES


@released("names")
def test_a_public_name_keeps_its_parameters_and_members(name, then):
    now = public_names()[name]
    assert_old_calls_work(then.get("parameters", []), now.get("parameters", []))
    for member, parameters in then.get("members", {}).items():
        assert_old_calls_work(parameters or [], now["members"][member] or [])


@released("flags")
def test_a_command_keeps_its_flags_and_their_defaults(name, then):
    now = flags()[name]
    for flag, default in then.items():
        assert default in ("required", now[flag]), flag
    assert "required" not in [now[flag] for flag in now.keys() - then.keys()]


@released("json", thorough=LONG_COMMANDS)
def test_a_command_keeps_its_exit_status_and_json_fields(name, then):
    now = json_output(name)
    assert now["status"] == then["status"]
    assert set(then["fields"]) - set(now["fields"]) == set()
