#!/usr/bin/env python3
"""Runs the commands that the README and the guide show, and compares what they print.

Usage: shown_commands.py [--refresh]

In a block marked `console`, a line that starts with "$ " is a command, and the lines below it are
exactly what it prints on both of its streams. So a command needs --quiet, since its times and its
progress vary. With --refresh, those lines are rewritten, and so are the page's pictures that its
commands draw in the folder "figures". WORMPATH_BUILD names the folder of the programs.
"""

import contextlib
import difflib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("WORMPATH_BUILD", ROOT / "build")).resolve()
PAGES = [ROOT / "README.md", ROOT / "docs" / "guide.md"]

BLOCK = re.compile(r"^```console\n(.*?)^```$", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)


class Terminal:
    """Runs one page's commands in a scratch folder that looks like the project's root."""

    def __init__(self, cleanup: contextlib.ExitStack) -> None:
        self._cleanup = cleanup
        self.folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        (self.folder / "build").symlink_to(BUILD)
        (self.folder / "examples").symlink_to(ROOT / "examples")
        self._environment = {"PATH": f"{BUILD}:{os.environ['PATH']}", "HOME": str(self.folder)}
        self._addresses: dict[str, str] = {}  # For each mock, the shown address and the real one.

    def run(self, command: str) -> str:
        if command.endswith("&"):
            return self._start_mock(command.removesuffix("&"))
        for shown, real in self._addresses.items():
            command = command.replace(shown, real)
        ended = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=self.folder,
                               env=self._environment, text=True, stdin=subprocess.DEVNULL,
                               stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600)
        if ended.returncode != 0:
            sys.exit(f"$ {command}\n{ended.stdout}This command exited with {ended.returncode}.")
        printed = ended.stdout
        for shown, real in self._addresses.items():
            printed = printed.replace(real, shown)
        return re.sub(r"\n\n+\Z", "\n", printed)

    def _start_mock(self, command: str) -> str:
        """Starts the mock on any free port, because the one that the page shows may be taken."""
        words = shlex.split(command.replace("\\\n", ""))
        at = words.index("--port") + 1
        shown, words[at] = f"http://127.0.0.1:{words[at]}", "0"
        mock = self._cleanup.enter_context(subprocess.Popen(
            words, cwd=self.folder, env=self._environment, text=True, stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL))
        self._cleanup.callback(mock.terminate)
        assert mock.stdout is not None
        self._addresses[shown] = mock.stdout.readline().strip()
        return ""


def with_real_output(text: str, terminal: Terminal) -> str:
    def rerun(block: re.Match[str]) -> str:
        runs = [f"$ {command}\n{terminal.run(command)}" for command in COMMAND.findall(block[1])]
        return "```console\n" + "".join(runs) + "```"

    return BLOCK.sub(rerun, text)


def svg_text(path: Path) -> list[str]:
    """Returns a picture's labels and numbers, without the dates in its metadata."""
    return re.findall(r"<text\b[^>]*>(.*?)</text>", path.read_text(), re.DOTALL)


def check(page: Path, *, refresh: bool) -> bool:
    shown = page.read_text()
    if not BLOCK.search(shown):
        sys.exit(f"{page.name} shows no commands.")
    with contextlib.ExitStack() as cleanup:
        terminal = Terminal(cleanup)
        real = with_real_output(shown, terminal)
        is_true = shown == real
        for link in re.findall(r'<img src="([^"]+\.svg)"', shown):
            for drawn in terminal.folder.glob(f"figures/{Path(link).name}"):
                if refresh:
                    shutil.copyfile(drawn, page.parent / link)
                elif svg_text(drawn) != svg_text(page.parent / link):
                    print(f"{link} differs from the picture that the commands draw.")
                    is_true = False
    if refresh:
        page.write_text(real)
    elif not is_true:
        sys.stdout.writelines(difflib.unified_diff(
            shown.splitlines(True), real.splitlines(True), page.name, "real output"))
        print("If the real output is right, run ./run guide --refresh")
    return refresh or is_true


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--refresh"]):
        sys.exit(__doc__)
    sys.exit(not all([check(page, refresh=len(sys.argv) > 1) for page in PAGES]))
