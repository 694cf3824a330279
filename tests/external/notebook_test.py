#!/usr/bin/python3
"""Installs the Jupyter kernel in a scratch folder, and uses it. The one argument is the path of knaster."""

import os
import pathlib
import signal
import subprocess
import sys
import tempfile
import threading
import unittest

SCRATCH = tempfile.TemporaryDirectory(prefix="knaster notebook ")
os.environ.update(JUPYTER_DATA_DIR=SCRATCH.name, XDG_STATE_HOME=SCRATCH.name, IPYTHONDIR=SCRATCH.name)
os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"

import nbformat  # noqa: E402
from jupyter_client.manager import start_new_kernel  # noqa: E402
from nbconvert import HTMLExporter  # noqa: E402
from nbconvert.preprocessors import ExecutePreprocessor  # noqa: E402

TOUR = pathlib.Path(__file__).parents[2] / "docs/tour.ipynb"
PATIENCE = 120


class Tour(unittest.TestCase):
    def test_runs_and_is_typeset(self):
        notebook = nbformat.read(TOUR, as_version=4)
        ExecutePreprocessor(timeout=PATIENCE).preprocess(notebook, {"metadata": {"path": SCRATCH.name}})
        shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", [])]
        markdown = "\n".join(data.get("text/markdown", "") for data in shown)
        self.assertEqual(markdown.count("**refuted"), 1)
        self.assertGreaterEqual(markdown.count("**proved"), 5)
        self.assertIn("$$\n\\begin{aligned}", markdown)
        self.assertNotIn("`$", markdown)
        self.assertEqual(sum("<svg" in data.get("image/svg+xml", "") for data in shown), 1)
        self.assertIn('<img alt="plot"', HTMLExporter().from_notebook_node(notebook)[0])


class Cells(unittest.TestCase):
    def setUp(self):
        self.manager, self.client = start_new_kernel(kernel_name="knaster", cwd=SCRATCH.name)
        self.addCleanup(self.manager.shutdown_kernel)
        self.addCleanup(self.client.stop_channels)

    def run_cell(self, code, on_output=lambda: None):
        outputs = []

        def keep(message):
            if message["msg_type"] in ("display_data", "error"):
                outputs.append(nbformat.v4.output_from_msg(message))
                on_output()

        reply = self.client.execute_interactive(code, output_hook=keep, timeout=PATIENCE, stop_on_error=False)
        return reply["content"]["status"], outputs

    def text_of(self, code):
        status, outputs = self.run_cell(code)
        self.assertEqual(status, "ok", outputs)
        return "\n".join(output["data"]["text/plain"] for output in outputs)

    def test_an_error_ends_the_cell_and_keeps_the_state(self):
        status, outputs = self.run_cell("f(n) = f(n-1) + 2, f(0) = 0\neval f(3\neval 1000")
        self.assertEqual(status, "error")
        self.assertIn("never closed", outputs[-1]["evalue"])
        self.assertIn("14", self.text_of("eval f(7)"))

    def test_an_interrupt_keeps_the_state(self):
        self.text_of("f(n) = (3*f(n-1) + n) % 1009, f(0) = 0\nset effort 1000000000")
        # The first reply shows that the cell is running.
        status, outputs = self.run_cell(
            "eval 1\neval sum(k*j % 7 for k in 1..10^12 for j in 1..2)\neval 2", self.manager.interrupt_kernel
        )
        self.assertEqual(status, "error")
        self.assertIn("interrupted", outputs[-1]["evalue"])
        self.assertIn("5", self.text_of("eval f(2)"))

    def test_interrupts_at_any_moment_leave_every_cell_its_reply(self):
        self.text_of("f(n) = f(n-1) + 2, f(0) = 0")
        done = threading.Event()

        def press():
            while not done.wait(0.0005):
                os.kill(self.manager.provisioner.pid, signal.SIGINT)

        pressing = threading.Thread(target=press)
        pressing.start()
        try:
            for _ in range(30):
                self.assertIn(self.run_cell("eval f(3)")[0], ("ok", "error"))
        finally:
            done.set()
            pressing.join()
        self.assertIn("14", self.text_of("eval f(7)"))

    def test_completes_commands_and_names(self):
        self.text_of("cost_of(n) = cost_of(n-1) + 1, cost_of(0) = 0")
        for code, match, start in (("eval 1\nstrengt", "strengthen", 7), ("propose 0 ≤ 2*cost_", "cost_of", 14)):
            content = self.client.complete(code, reply=True, timeout=PATIENCE)["content"]
            self.assertEqual((content["matches"], content["cursor_start"]), ([match], start))

    def test_helps_with_the_command_of_the_line(self):
        content = self.client.inspect("eval 1\nunfold 3", 15, reply=True, timeout=PATIENCE)["content"]
        self.assertIn("unfold", content["data"]["text/plain"])
        self.assertFalse(self.client.inspect("zzz", 1, reply=True, timeout=PATIENCE)["content"]["found"])

    def test_starts_again_after_quit(self):
        self.assertEqual(self.run_cell("quit")[0], "error")
        self.assertIn("4", self.text_of("eval 2 + 2"))

    def test_text_stays_text(self):
        markup = "<img src=x onerror=alert(1)>"
        pathlib.Path(SCRATCH.name, "marked.kn").write_text(f"# {markup}\n_a_(n) = _a_(n-1) + 1, _a_(0) = 0\n")
        outputs = self.run_cell(f"load marked.kn\nprove _a_(n) <= n\nexplain\nplot 0..3\nload {markup}")[1]
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=outputs)])
        page = HTMLExporter(template_name="basic").from_notebook_node(notebook)[0]
        self.assertIn("&lt;img src=x", page)
        self.assertNotIn("<img src=x", page)
        self.assertNotIn("<em>a</em>", page)


if __name__ == "__main__":
    subprocess.run([sys.argv.pop(1), "--install-kernel"], check=True)
    unittest.main()
