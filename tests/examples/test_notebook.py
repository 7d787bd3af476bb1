"""The example notebook, and what only a notebook shows, in a real kernel."""

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from tests.cli.support import PATIENCE, ROOT, environment

# As Jupyter's stop button does, once the line of progress has been drawn.
INTERRUPTED = """
import os, signal, networkx
from IPython.display import DisplayHandle

def update(handle, shown, update=DisplayHandle.update, **options):
    update(handle, shown, **options)
    drawn.append(shown["text/plain"])
    if "gap" in drawn[-1] and not any("gap" in line for line in drawn[:-1]):
        os.kill(os.getpid(), signal.SIGINT)

drawn, DisplayHandle.update = [], update
modmax.solve(networkx.gnm_random_graph(120, 600, seed=1), time_limit=0, threads=1)
"""
RECOVERED = "import sys; result = sys.last_value.result; print(result.stopped, len(result.labels))"
CHECKED = """
assert best.optimal and all(piece["optimal"] for piece in swept.sweep) and cores.cores_proved
print(sorted(sorted({name.split()[0] for name in each} - {"hub"}) for each in best.communities))
print(cores.cores)
"""


@pytest.mark.slow
def test_the_notebook_finds_what_it_says_and_a_long_call_can_be_stopped(tmp_path):
    notebook = nbformat.read(ROOT / "examples/correlations.ipynb", as_version=4)
    nbformat.validate(notebook)
    cells = list(notebook.cells)
    added = list(map(new_code_cell, (CHECKED, INTERRUPTED, RECOVERED)))
    checked, interrupted, recovered = added
    interrupted.metadata.tags = ["raises-exception"]
    notebook.cells += added
    NotebookClient(notebook, timeout=PATIENCE).execute(
        cwd=tmp_path, env=environment(IPYTHONDIR=tmp_path / "ipython")
    )

    systems, cores = checked.outputs[0].text.splitlines()
    assert systems == str([["frontal"], ["motor"], ["visual"]])
    assert cores == "[8, 8, 8, 1, 1]"
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    shown = [output.data for output in outputs if output.output_type == "execute_result"]
    assert sum(any(kind.startswith("image/") for kind in data) for data in shown) == 3
    assert any("the partition is optimal" in data.get("text/html", "") for data in shown)
    assert (tmp_path / "cores.pdf").read_bytes().startswith(b"%PDF")

    line, error = interrupted.outputs
    assert (line.output_type, line.data["text/plain"]) == ("display_data", "")  # cleared at the end
    assert error.ename == "KeyboardInterrupt" and "sys.last_value.result" in error.evalue
    assert recovered.outputs[0].text == "signal 120\n"
