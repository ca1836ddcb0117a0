import signal
import tempfile
import unittest
from pathlib import Path

import networkx

from harness import json_lines, mock, wormpath as command


class Case(unittest.TestCase):
    def setUp(self):
        # A job that a shell has put in the background starts with it ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def edge_list(self, graph):
        networkx.write_edgelist(graph, self.folder / "edges.txt", data=False)
        return self.folder / "edges.txt"

    def serve(self, *flags, dialect="bluesky"):
        """Returns the keywords of open_api for a mock, and keeps its URL."""
        self.url = self.enterContext(mock("--dialect", dialect, *flags))
        return {"api": dialect, "base_url": self.url, "store": self.folder / "store",
                "rate": "100000/1s"}

    def command(self, source, *words, exits=(0,)):
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in source.items()]
        return json_lines(command(*words, *flags, "--format", "jsonl", exits=exits).stdout)
