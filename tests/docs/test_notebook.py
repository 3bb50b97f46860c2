"""The notebook for a class runs in a real kernel, and its cells show what its text says."""

import base64
import json
import re
import sys
from xml.etree import ElementTree

import pytest

from tests.docs.pages import ROOT, blocks

NOTEBOOK = ROOT / "examples" / "class.ipynb"


def test_the_notebook_stores_no_outputs():
    cells = json.loads(NOTEBOOK.read_text("utf-8"))["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert code
    assert all((cell["outputs"], cell["execution_count"]) == ([], None) for cell in code)


def outputs_by_cell(folder):
    import nbformat
    from jupyter_client import AsyncKernelManager
    from jupyter_client.kernelspec import KernelSpecManager
    from nbclient import NotebookClient

    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbformat.validate(notebook)
    notebook.cells.append(nbformat.v4.new_code_cell("import sys; print(sys.prefix)", id="python"))
    # With no folders to search, the only kernel is ipykernel's own, and never one of the user's.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(notebook, km=kernel, timeout=300)
    client.execute(cwd=str(folder), cleanup_kc=True)
    return {cell.id: cell.outputs for cell in notebook.cells if cell.cell_type == "code"}


def printed(outputs):
    return "".join(output.text for output in outputs)


def table(outputs):
    [output] = outputs
    page = ElementTree.fromstring(output.data["text/html"])
    return [[cell.text for cell in row] for row in page.iter("tr")][1:]


@pytest.mark.thorough
def test_the_cells_show_what_the_text_says(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    shown = outputs_by_cell(tmp_path)
    assert printed(shown["python"]).strip() == sys.prefix
    assert not [one for outputs in shown.values() for one in outputs if one.get("name") == "stderr"]

    assert table(shown["step"]) == [
        ["(1, 0)", "1", "12", "10", "5"],
        ["(0, 1)", "1", "4", "2", "4"],
    ]
    assert printed(shown["law"]) == "classic 5/33\nbalanced 1\n"

    assert len(set(json.loads(shown["planted"][0].data["text/plain"]))) == 9
    assert re.match(r"lemma-2 fails.*\n.* must keep at least", printed(shown["failing-test"]))
    assert printed(shown["passing-test"]) == "The test found no counterexample.\n"

    statement = printed(shown["statement"])
    assert statement.startswith("(** Lemma 2.")
    assert statement.endswith("<= copies R A (survivors step).\n")

    rows = table(shown["runtimes"])
    speed_ups = [float(row[-1].partition("×")[0]) for row in rows if row[2] == "balanced"]
    assert len(rows) == 6
    assert 2 / 3 < speed_ups[0] < 1.5 < speed_ups[1] < speed_ups[2]

    for cell in ("step-picture", "runtime-picture"):
        [picture] = shown[cell]
        assert base64.b64decode(picture.data["image/png"]).startswith(b"\x89PNG")


@pytest.mark.thorough
def test_the_manual_saves_both_plots(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    [program] = blocks(ROOT / "docs" / "python.md", "py")  # not "python", as it writes files
    exec(program, {})
    assert (tmp_path / "step.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (tmp_path / "runtimes.svg").read_text("utf-8")
