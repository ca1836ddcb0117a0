"""Names beside ids, files that are asked about again, and columns that a batch carries through."""

import pickle
import tempfile
import unittest
from pathlib import Path

import pandas

import wormpath


class NamesTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.edges = self.write("edges.txt", "1 2\n2 3\n3 4\n")

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def test_nodes_are_a_file_or_a_frame_or_a_series(self):
        frame = pandas.DataFrame({"id": [1, 2, 3, 4], "name": ["Ann", "Bo", "Cy", "Bo"]})
        file = self.write("nodes.csv", frame.to_csv())
        for nodes in (file, frame, frame.set_index("id")["name"]):
            with wormpath.open_graph(self.edges, nodes=nodes) as network:
                self.assertEqual(network.path("Ann", "Cy").names, ["Ann", "Bo", "Cy"])
                with self.assertRaisesRegex(wormpath.UsageError, '"2", "4"'):
                    network.path("Ann", "Bo")

    def test_unclear_nodes_ask_for_their_columns(self):
        nodes = self.write("nodes.csv", "id,first,last\n1,Ann,Lee\n2,Bo,Kim\n")
        with self.assertRaisesRegex(wormpath.InputError, "`node_columns`"):
            wormpath.open_graph(self.edges, nodes=nodes)
        with wormpath.open_graph(self.edges, nodes=nodes, node_columns="id,last") as network:
            self.assertEqual(network.path("Lee", "Kim").length, 1)

    def test_answers_are_asked_again_by_their_ids(self):
        answers = self.write("answers.csv", "source,target,status,path,length,lower_bound,exact,"
                             "source_id,target_id,api\nann,cy,undecided,,,1,false,1,3,forge\n")
        nodes = self.write("nodes.csv", "id,name\n1,anna\n2,bo\n3,cy\n4,ann\n")
        with wormpath.open_graph(self.edges, nodes=nodes) as network, self.assertLogs("wormpath"):
            copied = pickle.loads(pickle.dumps(wormpath.read_pairs(answers)))[:1]
            for pairs in (answers, pandas.read_csv(answers), copied):
                self.assertEqual([(each.source, each.length) for each in network.batch(pairs)],
                                 [("ann", 2)])
            source, target = copied[0]
            for answer in (network.path(source, target), network.paths_from(source, ["3"])[0],
                           network.paths_to(source, ["3"])[0]):
                self.assertEqual(answer.length, 2)
            self.assertEqual(network.among(answers)[0].length, 2)
            self.assertEqual(network.paths_to("2", answers)[0].path, ["1", "2"])
            self.assertEqual(network.path("2", "4", avoid=answers).status, "no_path")

    def test_kept_columns_follow_their_rows_and_keep_their_types(self):
        frame = pandas.DataFrame({"length": [1.5, 2.5, 3.5], "source": ["1", None, "1"],
                                  "target": ["3", "2", "4"], "wave": [7, 8, 9]})
        with wormpath.open_graph(self.edges) as network, self.assertLogs("wormpath"):
            answers = network.batch(frame, keep_columns=True)
            table = answers.to_pandas()[["length", "input_length", "wave"]]
            self.assertEqual(table.values.tolist(), [[2, 1.5, 7], [3, 3.5, 9]])
            self.assertEqual(pickle.loads(pickle.dumps(answers))[1]["wave"], 9)
            roster = self.write("roster.csv", "team,id\nred,3\n")
            self.assertEqual(network.paths_from("1", roster, keep_columns=True)[0]["team"], "red")
            with self.assertRaisesRegex(wormpath.UsageError, "keep_columns"):
                network.batch([("1", "2")], keep_columns=True)
