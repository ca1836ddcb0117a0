"""Completing a typed name, and a person's details."""

import networkx

import wormpath
from support import Case


class PeopleTest(Case):
    def test_a_name_is_completed_and_its_owner_described(self):
        graph = networkx.DiGraph([("ann", "bo"), ("bo", "annie"), ("cy", "annie")])
        with wormpath.open_api(**self.serve("--graph", self.edge_list(graph))) as network:
            self.assertEqual(network.complete("an", budget=0), [])
            self.assertEqual([each.name for each in network.complete("an")],
                             ["annie.example", "ann.example"])
            annie = network.person("annie.example")
            self.assertEqual((annie.display_name, annie.followers), ("Annie Doe", 2))
            self.assertEqual(network.complete("an", limit=1), [annie])
            self.assertEqual(network.spend.requests, 2)
            self.assertIsNone(network.person("nobody.example"))
