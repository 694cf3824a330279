#!/usr/bin/env python3
"""Gives what `export coq` writes to coqc. The one argument is the path of knaster."""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
LIBRARY = HERE.parent.parent / "repl" / "coq" / "library.v"
# Those of Coq's real numbers, and the excluded middle.
STANDARD_AXIOMS = {"sig_not_dec", "sig_forall_dec", "functional_extensionality_dep", "classic"}
MERGE_SORT = "T(n) = 2T(n/2) + n, T(1) = 1\nprove T(n) <= n lg n + n\n"


class ExportToCoq(unittest.TestCase):
    knaster: Path

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_in_folder(self, command: list[str], text: str = "") -> subprocess.CompletedProcess[str]:
        return subprocess.run(command, input=text, cwd=self.folder, text=True, capture_output=True, check=False)

    def export(self, script: str) -> str:
        done = self.run_in_folder([str(self.knaster), "-"], script + "export coq --force Proofs.v\n")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return (self.folder / "Proofs.v").read_text()

    def coqc(self, text: str) -> subprocess.CompletedProcess[str]:
        (self.folder / "Proofs.v").write_text(text)
        return self.run_in_folder(["coqc", "Proofs.v"])

    def assert_checks(self, text: str) -> None:
        done = self.coqc(text)
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])
        self.assertIn("Axioms:", done.stdout)
        assumed = {name.split(".")[-1] for name in re.findall(r"^([\w.']+)\s+:", done.stdout, re.MULTILINE)}
        self.assertLessEqual(assumed - {"Axioms"}, STANDARD_AXIOMS)

    def test_the_whole_library_checks(self) -> None:
        done = self.coqc(LIBRARY.read_text())
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])

    def test_each_theorem_of_a_development_checks(self) -> None:
        scripts = sorted((HERE / "coq").glob("*.kn"))
        self.assertTrue(scripts)
        for path in scripts:
            with self.subTest(path.name):
                script = path.read_text()
                text = self.export(script)
                self.assertEqual(len(re.findall(r"^Theorem ", text, re.MULTILINE)), script.count("\nqed "))
                self.assert_checks(text)

    def test_coq_refuses_a_false_claim_and_a_changed_equation(self) -> None:
        text = self.export(MERGE_SORT)
        self.assert_checks(text)
        changes = {"T n <= n * log2 n + n": "T n <= n * log2 n", "2 * T (floor (n / 2))": "3 * T (floor (n / 2))"}
        for true, false in changes.items():
            self.assertIn(true, text)
            # In the statement alone, and in the lemmas too.
            for count in (1, -1):
                with self.subTest(false, count=count):
                    done = self.coqc(text.replace(true, false, count))
                    self.assertNotEqual(done.returncode, 0)
                    self.assertNotIn("Syntax error", done.stderr)

    def test_the_theorem_applies_to_a_function_of_coq(self) -> None:
        text = self.export("equation f(n) = { 0 if n = 0; f(n-1) + 2 otherwise }\nprove f(n) <= 3n\n")
        self.assert_checks(
            text
            + """
Lemma doubling : f_equation (fun n => 2 * n).
Proof. intros n _. unfold choose. destruct ClassicalDedekindReals.sig_not_dec; lra. Qed.
Definition applied_to_doubling := goal _ doubling.
"""
        )


if __name__ == "__main__":
    ExportToCoq.knaster = Path(sys.argv.pop(1)).resolve()
    unittest.main()
