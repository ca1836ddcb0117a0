import unittest

import wormpath


class DroppingACore(unittest.TestCase):
    def test_keeps_the_lists_and_leaves_no_core_to_route_through(self):
        with wormpath.from_function(lambda id: [(int(id) + 8) % 9, (int(id) + 1) % 9]) as network:
            network.grow_core(4, 0)
            self.assertEqual([network.drop_core(), network.drop_core()], [4, 0])
            with self.assertRaises(wormpath.UsageError):
                network.path(0, 2, method="e")
            self.assertEqual(network.grow_core(4, 0).requests, 0)
