"""The installed package, used from outside the checkout, and the docs that describe it."""

import json
import re
import subprocess
import tempfile
import unittest
import urllib.request
from pathlib import Path

from harness import BUILD, ROOT, mock, running

EXAMPLE = ROOT / "examples" / "own_oracle"


def output(*words, **options):
    return subprocess.check_output([str(word) for word in words], text=True, **options)


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.prefix = cls.folder / "prefix"
        cls.program = cls.prefix / "bin" / "wormpath"
        output("cmake", "--install", BUILD, "--prefix", cls.prefix)

    def test_the_installed_program_finds_a_path_with_an_installed_preset(self):
        preset = self.prefix / "share" / "wormpath" / "presets" / "bluesky.toml"
        with mock("--generate", 1000, "--dialect", "bluesky") as url:
            self.assertIn("shortest", output(self.program, "path", "u5.example", "u9.example", "-q",
                                             "--api", preset, "--base-url", url, "--store", "store",
                                             cwd=self.folder))

    def test_the_unpacked_deb_serves_the_page(self):
        output("cpack", "-G", "DEB", "-B", self.folder / "deb", cwd=BUILD)
        [package] = (self.folder / "deb").glob("*.deb")
        self.assertIn("libcpp-httplib", output("dpkg-deb", "--field", package, "Depends"))
        output("dpkg-deb", "--extract", package, self.folder / "root")
        (self.folder / "edges.txt").write_text("a b\nb c\n")
        fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
        with running(self.folder / "root/usr/bin/wormpath", "serve", "--graph", "edges.txt", "-q",
                     cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            origin, token = server.stdout.readline().strip().split("/?token=")
            assets = ROOT / "src" / "web" / "assets"
            self.assertEqual(fetch(origin).read(), (assets / "index.html").read_bytes())
            for asset in (*assets.glob("*.js"), *assets.glob("*.css")):
                self.assertEqual(fetch(f"{origin}/assets/{asset.name}").read(), asset.read_bytes())
            answer = json.load(fetch(urllib.request.Request(
                origin + "/api/path", b'{"source":"a","target":"c"}',
                {"Authorization": "Bearer " + token})))
            self.assertEqual(answer["path"], ["a", "b", "c"])

    def test_a_library_only_build_looks_for_no_http_server(self):
        folder = self.folder / "library"
        output("cmake", "-S", ROOT, "-B", folder, "-DWORMPATH_BUILD_PROGRAMS=OFF",
               "-DWORMPATH_BUILD_TESTS=OFF")
        self.assertNotIn("httplib", (folder / "CMakeCache.txt").read_text().lower())

    def test_the_example_builds_with_find_package(self):
        output("cmake", "-S", EXAMPLE, "-B", self.folder / "example",
               f"-DCMAKE_PREFIX_PATH={self.prefix}")
        output("cmake", "--build", self.folder / "example")
        self.assertRegex(output(self.folder / "example" / "own_oracle"),
                         r"^91( \d+){2} 125 is shortest")

    def test_the_library_guide_shows_the_examples(self):
        guide = (ROOT / "docs" / "library.md").read_text()
        for example in (EXAMPLE, ROOT / "examples" / "session"):
            self.assertIn((example / "main.cpp").read_text(), guide)

    def test_the_man_page_and_completion_know_every_flag(self):
        manual = (self.prefix / "share/man/man1/wormpath.1").read_text().replace("\\-", "-")
        reference = (ROOT / "docs" / "commands.md").read_text()
        script = self.prefix / "share/bash-completion/completions/wormpath"
        commands = re.findall(r"^  ([a-z]+)  ", output(self.program, "--help"), re.MULTILINE)
        self.assertLessEqual({"path", "experiment", "separation", "brokers", "serve"},
                             set(commands))
        for command in commands:
            self.assertRegex(script.read_text(), rf'words="[a-z ]*\b{command}\b')
            flags = set(re.findall(r"--[a-z-]+", output(self.program, command, "--help")))
            offered = output("bash", "-c", f"source {script}; COMP_CWORD=2;"
                             f" COMP_WORDS=({self.program} {command} --);"
                             " _wormpath; echo ${COMPREPLY[@]}").split()
            self.assertIn("--api", offered)
            for flag in flags:
                self.assertIn(flag, manual)
                self.assertIn(flag, reference)
