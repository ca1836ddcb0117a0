"""The example of the docs, and the package as pip installs it."""

import os
import subprocess
import sys
import unittest

import wormpath
from harness import BUILD, ROOT, wormpath as command
from support import Case

EXAMPLE = ROOT / "examples" / "python" / "distances.py"
TRIAL = """
import importlib.util, pathlib, wormpath
assert not importlib.util.find_spec("pandas") and not importlib.util.find_spec("networkx")
assert (pathlib.Path(wormpath.__file__).parent / "py.typed").exists()
print(wormpath.from_function(lambda n: [int(n) - 1, int(n) + 1]).path(0, 3).length)
"""


def output(*words, **options):
    return subprocess.check_output([str(word) for word in words], text=True, **options)


class Package(Case):
    def test_has_the_version_of_the_program(self):
        self.assertEqual(command("--version").stdout.split()[-1], wormpath.__version__)

    def test_runs_the_script_that_was_written_for_an_earlier_release(self):
        script = ROOT / "tests" / "released" / "script_0_2.py"
        ended = subprocess.run([sys.executable, script, BUILD / "wormpath-mock"],
                               capture_output=True, text=True)
        self.assertEqual(ended.returncode, 0, ended.stderr)

    def test_the_example_of_the_docs_plots_distances(self):
        self.assertIn(EXAMPLE.read_text(), (ROOT / "docs" / "python.md").read_text())
        self.serve("--generate", 2000)
        (self.folder / "names").write_text("".join(f"u{n}00.example\n" for n in range(1, 7)))
        table = output(sys.executable, EXAMPLE, self.folder / "names", self.folder / "plot.png",
                       self.url, stderr=subprocess.DEVNULL,
                       env=os.environ | {"XDG_DATA_HOME": str(self.folder), "MPLBACKEND": "agg"})
        self.assertEqual(len(table.splitlines()), 1 + 15)
        self.assertRegex(table, r"u100.example +u200.example +\d +True")
        self.assertEqual((self.folder / "plot.png").read_bytes()[1:4], b"PNG")


@unittest.skipUnless(os.environ.get("WORMPATH_TEST_INSTALL"), "see ./run python --install")
class Installed(Case):
    def setUp(self):
        super().setUp()
        self.clean = {"cwd": self.folder, "env": {key: value for key, value in os.environ.items()
                                                  if key != "PYTHONPATH"}}
        self.pip = [sys.executable, "-m", "pip", "--quiet"]
        self.offline = ["--no-index", "--no-build-isolation"]

    def test_from_the_checkout_as_a_wheel_in_a_clean_environment(self):
        output(*self.pip, "wheel", *self.offline, ROOT, **self.clean)
        output(sys.executable, "-m", "venv", "env", **self.clean)
        output("env/bin/pip", "install", "--no-index", *self.folder.glob("*.whl"), **self.clean)
        self.assertEqual(output("env/bin/python", "-c", TRIAL, **self.clean), "3\n")

    def test_from_a_git_url(self):
        output(*self.pip, "install", *self.offline, "--target", ".", f"git+{ROOT.as_uri()}",
               **self.clean)
        self.assertEqual(output(sys.executable, "-S", "-c", TRIAL, **self.clean), "3\n")
