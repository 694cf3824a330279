"""The Jupyter kernel of knaster. It hands each cell to `knaster --json --cells`, and shows the replies.

`knaster --install-kernel` writes this file beside a kernel.json that runs it.
"""

from __future__ import annotations

import glob
import json
import os
import re
import signal
import subprocess
from base64 import b64encode
from collections.abc import Iterator
from typing import Any

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

Json = dict[str, Any]

WORD = re.compile(r"[^\s(){}\[\],;+*^<>=|]*$")
NAME = re.compile(r"\w+")
GITHUB_DISPLAY = re.compile(r"^```math\n(.*?)\n```$", re.DOTALL | re.MULTILINE)
GITHUB_INLINE = re.compile(r"(?<!\\)\$`(.*?)`\$")
REPEAT_SECONDS = 0.05
ENDED = "knaster has ended. The next cell starts it afresh, without the equations and theorems so far."


def as_text(text: str) -> str:
    """Markdown that shows exactly this text."""
    return "".join(each if each.isalnum() or each == " " else f"&#{ord(each)};" for each in text)


def for_mathjax(markdown: str) -> str:
    """knaster marks formulas as GitHub does."""
    return GITHUB_INLINE.sub(r"$\1$", GITHUB_DISPLAY.sub(r"$$\n\1\n$$", markdown))


def typeset(line: str, formulas: list[Json]) -> str | None:
    """Markdown for a line that ends with one of the formulas."""
    for formula in formulas:
        lead = line.removesuffix(formula["text"])
        if lead != line and not line.startswith(" ") and (not lead or lead.endswith(": ")):
            bold = f"**{as_text(lead.rstrip())}** " if lead else ""
            return f"{bold}$\\displaystyle {formula['latex']}$"
    return None


class Prover:
    """One knaster process, which is started when it is needed."""

    def __init__(self, program: str) -> None:
        self.program = program
        self.process: subprocess.Popen[str] | None = None
        self.busy = False
        signal.signal(signal.SIGALRM, self.interrupt)

    def ask(self, request: Json) -> Iterator[Json]:
        """The objects of the answer, up to and with `done`. Raises EOFError if the process ends first."""
        if self.process is None:
            # In a session of its own, an interrupt reaches it only through `interrupt`.
            self.process = subprocess.Popen(
                [self.program, "--json", "--cells"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
                start_new_session=True,
            )
        assert self.process.stdin is not None and self.process.stdout is not None
        self.busy = True
        try:
            self.process.stdin.write(json.dumps(request) + "\n")
            self.process.stdin.flush()
            for line in self.process.stdout:
                answer: Json = json.loads(line)
                yield answer
                if answer["command"] == "done":
                    return
        except BrokenPipeError:
            pass
        finally:
            self.busy = False
            signal.setitimer(signal.ITIMER_REAL, 0)
        self.stop()
        raise EOFError

    def interrupt(self, *_: object) -> None:
        """knaster ignores the signal between two commands, so it is repeated until the answer ends."""
        if self.busy and self.process is not None:
            self.process.send_signal(signal.SIGINT)
            signal.setitimer(signal.ITIMER_REAL, REPEAT_SECONDS)

    def stop(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.wait()
            self.process = None


class KnasterKernel(Kernel):
    implementation = "knaster"
    implementation_version = os.environ.get("KNASTER_VERSION", "")
    banner = "knaster. Type a recurrence, `tutorial` or `help`."
    language_info = {"name": "knaster", "mimetype": "text/plain", "file_extension": ".kn"}

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.prover = Prover(os.environ.get("KNASTER_PROGRAM", "knaster"))

    def pre_handler_hook(self) -> None:
        """An interrupt is for knaster alone. Raised here as KeyboardInterrupt, it would lose the cell's reply."""
        signal.signal(signal.SIGINT, self.prover.interrupt)

    def post_handler_hook(self) -> None:
        """The handler stays."""

    def display(self, data: Json) -> None:
        self.send_response(self.iopub_socket, "display_data", {"data": data, "metadata": {}})

    def show_text(self, lines: list[str]) -> None:
        if lines:
            self.display({"text/plain": "\n".join(lines)})
            lines.clear()

    def show(self, text: str, extras: Json) -> None:
        text = text.rstrip("\n")
        if "svg" in extras:
            # Some exporters strip the shapes out of SVG that stands in the page itself.
            image = f'<img alt="plot" src="data:image/svg+xml;base64,{b64encode(extras["svg"].encode()).decode()}">'
            return self.display({"text/html": image, "image/svg+xml": extras["svg"], "text/plain": text})
        if "markdown" in extras:
            return self.display({"text/markdown": for_mathjax(extras["markdown"]), "text/plain": text})
        plain: list[str] = []
        for line in text.splitlines():
            if markdown := typeset(line, extras["formulas"]):
                self.show_text(plain)
                self.display({"text/markdown": markdown, "text/plain": line})
            else:
                plain.append(line)
        return self.show_text(plain)

    def run(self, code: str, silent: bool) -> Json | None:
        """Shows the replies, and gives the error that ended the cell, if any."""
        reply: Json = {}
        failure = None
        for answer in self.prover.ask({"run": code}):
            if answer["command"] == "display":
                if not silent:
                    self.show(reply["text"], answer)
            elif answer["command"] != "done":
                reply = answer
                if not reply["ok"]:
                    failure = {"evalue": reply["error"]["message"], "traceback": reply["text"].splitlines()}
        return failure

    def do_execute(self, code: str, silent: bool, *_: Any, **__: Any) -> Json:
        try:
            failure = self.run(code, silent)
        except EOFError:
            failure = {"evalue": ENDED, "traceback": [ENDED]}
        except OSError as error:
            message = f"cannot start knaster: {error}; run `knaster --install-kernel` again"
            failure = {"evalue": message, "traceback": [message]}
        if failure is None:
            return {"status": "ok", "execution_count": self.execution_count, "payload": [], "user_expressions": {}}
        failure["ename"] = "error"
        if not silent:
            self.send_response(self.iopub_socket, "error", failure)
        return {"status": "error", "execution_count": self.execution_count, **failure}

    def answers(self, request: Json) -> list[Json]:
        try:
            return list(self.prover.ask(request))
        except (EOFError, OSError):
            return []

    def do_complete(self, code: str, cursor_pos: int) -> Json:
        line = code[:cursor_pos].rpartition("\n")[2]
        word = WORD.findall(line)[0]
        matches: list[str] = []
        for answer in self.answers({"complete": word, "after": line.removesuffix(word)}):
            matches += answer.get("words", [])
            if answer.get("files"):
                matches += sorted(glob.glob(glob.escape(word) + "*"))
        start = cursor_pos - len(word)
        return {"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": cursor_pos, "metadata": {}}

    def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Json:
        """Help on the word at the cursor, or else on the command of its line."""
        under = [word.group() for word in NAME.finditer(code) if word.start() <= cursor_pos <= word.end()]
        first = NAME.findall(code[code.rfind("\n", 0, cursor_pos) + 1 :])[:1]
        for word in under + first:
            for answer in self.answers({"run": f"help {word}"})[:1]:
                if answer["ok"]:
                    return {"status": "ok", "found": True, "data": {"text/plain": answer["text"]}, "metadata": {}}
        return {"status": "ok", "found": False, "data": {}, "metadata": {}}

    def do_shutdown(self, restart: bool) -> Json:
        self.prover.stop()
        return {"status": "ok", "restart": restart}


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=KnasterKernel)
