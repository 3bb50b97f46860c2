"""What `--help` shows."""

import re

import pytest

from nsga2_lab.cli import PANELS

NAMES = [command.__name__ for panel in PANELS.values() for command in panel]


@pytest.mark.parametrize("name", ["", *NAMES])
def test_a_switch_is_shown_without_a_value(nsga2, name):
    page = nsga2(f"{name} --help").words
    assert "--help -h Show this message" in page
    assert "bool" not in page.lower()


def test_an_option_is_still_shown_with_its_value(nsga2):
    page = nsga2("check --help").words
    assert "--exec COMMAND" in page
    assert re.search(r"--seed (<int>|INTEGER)", page)


def test_the_commands_are_listed_by_use(nsga2):
    assert re.findall("─ (.+?) ─", nsga2("--help").out) == ["Options", *PANELS]
