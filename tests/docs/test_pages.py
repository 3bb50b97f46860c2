"""What the README and the docs show is run, and what they link to is there."""

import doctest
import re
import shlex
from inspect import signature

import pytest

from nsga2_lab.cli import PANELS
from tests.docs.pages import PAGES, ROOT, blocks, commands

# CI runs the commands of these pages in their own tests, so it need not run them twice.
SLOW_PAGES = ("claims.md", "operators.md", "reproduce.md")


def pages_with(*languages, slow=()):
    return pytest.mark.parametrize(
        "page",
        [
            pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name in slow))
            for page in PAGES
            if any(blocks(page, language) for language in languages)
        ],
    )


@pages_with("console", slow=SLOW_PAGES)
def test_the_commands_do_what_the_page_says(page, nsga2, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("examples", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    for line, status, output in commands(page):
        program, *arguments = shlex.split(line)
        assert program == "nsga2"
        outcome = nsga2("", *arguments)
        assert outcome.status == status, line
        assert outcome.out.split() == output.split() or (outcome.out and not output), line


@pages_with("pycon")
def test_the_sessions_give_what_the_page_says(page):
    session = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 0 == failed


@pages_with("python")
def test_the_programs_run_and_their_tests_pass(page):
    for program in blocks(page, "python"):
        exec(compile(program, page.name, "exec"), names := {"__name__": "page"})
        for name, test in names.items():
            if name.startswith("test_") and not signature(test).parameters:
                test()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
    assert page == PAGES[0] or f"(docs/{page.name})" in PAGES[0].read_text("utf-8")


@pytest.mark.parametrize("name", [c.__name__ for panel in PANELS.values() for c in panel])
def test_every_command_has_help_and_is_in_the_readme(nsga2, name):
    outcome = nsga2(f"{name} --help")
    assert (outcome.status, f"nsga2 {name}" in outcome.words) == (0, True)
    assert f"`nsga2 {name}" in PAGES[0].read_text("utf-8")
