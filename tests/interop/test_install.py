"""The installed package, used from outside the checkout, and the docs that describe it."""

import json
import re
import subprocess
import tempfile
import unittest
import urllib.request
from pathlib import Path
from typing import NamedTuple

from harness import BUILD, ROOT, mock, running

EXAMPLE = ROOT / "examples" / "own_oracle"
MANUAL = ROOT / "packaging" / "wormpath.1"
COMPLETION = ROOT / "packaging" / "wormpath.bash"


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

    def test_the_man_page_and_completion_are_installed(self):
        for source, installed in ((MANUAL, "man/man1/wormpath.1"),
                                  (COMPLETION, "bash-completion/completions/wormpath")):
            self.assertEqual((self.prefix / "share" / installed).read_text(), source.read_text())


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text))


def completions(*words):
    """Returns what Bash offers for the last of the words that follow `wormpath`."""
    script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
              ' _wormpath; echo "${COMPREPLY[@]}"')
    return set(output("bash", "-c", script, COMPLETION, BUILD / "wormpath", *words).split())


class Option(NamedTuple):
    """One option in a command's --help."""
    names: list[str]
    choices: list[str]
    description: str

    @classmethod
    def all_in(cls, text):
        rows = re.findall(r"^  (-\S+)(?: ([a-z|-]+))?(.*(?:\n {10,}.*)?)", text, re.MULTILINE)
        return [cls(names.split(","), choices.split("|") if choices else [], description)
                for names, choices, description in rows]


class Manuals(unittest.TestCase):
    """--help, the man page, completion and docs/commands.md must describe the same program."""

    @classmethod
    def setUpClass(cls):
        overview = output(BUILD / "wormpath", "--help")
        cls.help = {command: output(BUILD / "wormpath", command, "--help")
                    for command in re.findall(r"^  ([a-z]+)  ", overview, re.MULTILINE)}
        cls.options = [(command, option) for command, text in cls.help.items()
                       for option in Option.all_in(text)]
        cls.flags = flags_in(" ".join(name for _, option in cls.options for name in option.names))
        cls.manual = re.sub(r"\\f[A-Z]", "", MANUAL.read_text().replace("\\-", "-"))

    def test_all_have_the_same_commands(self):
        commands = set(self.help)
        self.assertLessEqual({"path", "experiment", "separation", "brokers", "serve"}, commands)
        section = self.manual.split(".SH COMMANDS")[1].split(".SH")[0]
        self.assertEqual(set(re.findall(r'\.TP\n\.B[IR]? "?([a-z]+)', section)), commands)
        self.assertEqual(completions(""), commands | {"help", "--help", "--version"})
        self.assertEqual(completions("help", ""), commands)

    def test_all_have_the_same_flags(self):
        self.assertIn("--api", self.flags)
        self.assertEqual(flags_in(self.manual), self.flags)
        self.assertEqual(flags_in((ROOT / "docs" / "commands.md").read_text()), self.flags)
        for command, text in self.help.items():
            names = {name for option in Option.all_in(text) for name in option.names}
            self.assertEqual(completions(command, "-"), names, command)
            self.assertLessEqual(flags_in(text), self.flags, command)

    def test_all_have_the_same_choices(self):
        choices = {option.names[0]: (command, option.choices)
                   for command, option in self.options if option.choices}
        self.assertLessEqual({"--edges", "--delimiter", "--shape"}, set(choices))
        for flag, (command, words) in choices.items():
            self.assertRegex(self.manual, re.escape(f"{flag} {'|'.join(words)}") + r"\s")
            self.assertEqual(completions(command, flag, ""), set(words))
        methods = re.search(r"Any of (.*) \(", self.help["experiment"])[1].split(", ")
        self.assertEqual(completions("experiment", "--methods", ""), set(methods))

    def test_all_have_every_preset(self):
        presets = {file.stem for file in (ROOT / "config").glob("*.toml")}
        in_help = re.search(r"--api \S+ +(.*), or a", self.help["path"])[1]
        in_manual = re.search(r"the presets (.*), or a", self.manual)[1]
        self.assertEqual(set(in_help.split(", ")), presets)
        self.assertEqual(set(re.split(", | and ", in_manual)), presets)
        self.assertEqual(completions("path", "--api", ""), presets)
        self.assertEqual(completions("experiment", "--like", ""), presets)

    def test_the_man_page_has_the_defaults_of_help(self):
        """It compares each default that is one word, as in "(default: 3; with --like: 1)"."""
        paragraphs = [" ".join(text.split()) for text in self.manual.split(".TP\n")]
        compared = set()
        for command, option in self.options:
            flag = option.names[0]
            about_flag = " ".join(text for text in paragraphs if flag in flags_in(text))
            for label, value in re.findall(r"(?:\(|; )(default|with [^:;]+): (\S+?)(?=[;)]|, )",
                                           option.description):
                compared.add((flag, value))
                self.assertRegex(about_flag, rf"{label} (is )?{re.escape(value)}[,.;]?( |$)",
                                 f"{command} {flag}")
        self.assertLessEqual({("--shape", "young"), ("--top", "20")}, compared)
