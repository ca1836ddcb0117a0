"""Python ends with its own exit code, and stops Graphviz, whatever its other threads are doing."""

import os
import select
import signal
import subprocess
import sys
import textwrap
import threading
from pathlib import Path
from unittest import mock

import networkx

import wormpath
from support import Case

PRELUDE = """
import atexit, itertools, sys, threading, time
class SlowFarewell:  # Gives other threads the time to ask for the GIL while Python ends.
    def __del__(self, sleep=time.sleep): sleep(0.2)
sys.modules["farewell"] = SlowFarewell()
inside, too_late = threading.Event(), threading.Event()
atexit.register(lambda: (too_late.set(), time.sleep(0.1)))  # This runs after wormpath's hook.
import wormpath
def chain(node): return [int(node) - 1, int(node) + 1]
def spin(*_):
    inside.set()
    while True: time.sleep(0.001)
def work():
{}
threading.Thread(target=work, daemon=True).start()
inside.wait()
sys.exit(7)
"""


class Exit(Case):
    def assert_clean_exit(self, work):
        program = PRELUDE.format(textwrap.indent(textwrap.dedent(work), "    "))
        ended = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True,
                               timeout=60)
        self.assertEqual((ended.returncode, ended.stderr), (7, ""))

    def test_while_a_network_is_opened(self):
        edges = self.edge_list(networkx.path_graph(100_000))
        self.assert_clean_exit(f"""
            while True: wormpath.open_graph({str(edges)!r}, progress=lambda _: inside.set())""")

    def test_during_a_call(self):
        self.assert_clean_exit("""
            with wormpath.from_function(lambda node: inside.set() or chain(node)) as network:
                network.path(0, 10**9)""")

    def test_inside_a_function_that_never_returns(self):
        self.assert_clean_exit("wormpath.from_function(spin).path(0, 1)")

    def test_inside_a_progress_callback_that_never_returns(self):
        self.assert_clean_exit("wormpath.from_function(chain, progress=spin).batch([(0, 10**9)])")

    def test_inside_an_iterable_of_pairs(self):
        self.assert_clean_exit("wormpath.from_function(chain).batch(map(spin, range(2)))")

    def test_with_a_call_that_starts_after_the_exit_hook(self):
        self.assert_clean_exit("""
            inside.set()
            too_late.wait()
            wormpath.from_function(chain).path(0, 10**9)""")


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Graphviz(Case):
    def setUp(self):
        super().setUp()
        # This `dot` sends its process id through a pipe, and then takes for ever.
        self.pipe, self.report = self.folder / "pipe", self.folder / "ways.html"
        os.mkfifo(self.pipe)
        (self.folder / "dot").write_text(f"#!/bin/sh\necho $$ > {self.pipe}\nexec /bin/sleep 600\n")
        (self.folder / "dot").chmod(0o755)
        self.enterContext(mock.patch.dict(os.environ, PATH=str(self.folder)))
        self.edges = self.edge_list(networkx.cycle_graph(4))

    def assert_stops(self, draw, stop, raised):
        started = []
        stopper = threading.Thread(
            target=lambda: (started.append(int(self.pipe.read_text())), stop()))
        stopper.start()
        with self.assertRaises(raised):
            draw()
        stopper.join()
        self.assertFalse(is_running(started[0]))
        self.assertFalse(self.report.exists())

    def test_stops_on_ctrl_c_and_when_the_network_is_closed(self):
        def ctrl_c():
            os.kill(os.getpid(), signal.SIGINT)

        with wormpath.open_graph(self.edges) as network:
            answer = network.path(0, 2, all_paths=True)
            self.assert_stops(answer.to_svg, ctrl_c, KeyboardInterrupt)
            self.assert_stops(lambda: answer.report(self.report), ctrl_c, KeyboardInterrupt)
            self.assert_stops(lambda: answer.report(self.report), network.close,
                              wormpath.UsageError)
        del network
        self.assert_stops(lambda: answer.report(self.report), ctrl_c, KeyboardInterrupt)

    def test_does_not_outlive_python(self):
        program = f"""if True:
            import sys, threading, wormpath
            near = wormpath.open_graph({str(self.edges)!r}).around(0)
            threading.Thread(target=near.report, daemon=True).start()
            sys.stdin.read()"""
        for terminated in (False, True):
            with subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE) as python:
                dot = os.pidfd_open(int(self.pipe.read_text()))
                self.addCleanup(os.close, dot)
                if terminated:
                    python.terminate()
            self.assertEqual(python.returncode, -signal.SIGTERM if terminated else 0)
            self.assertTrue(select.select([dot], [], [], 30)[0])
