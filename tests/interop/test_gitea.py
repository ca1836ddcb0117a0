"""The gitea preset against a real Gitea on loopback, with a token of the documented scope."""

import contextlib
import json
import os
import pwd
import random
import shutil
import sqlite3
import subprocess
import tempfile
import unittest
import unittest.mock
import urllib.error
import urllib.request
from pathlib import Path

import networkx

from harness import free_port, json_lines, running, wait_for_port, wormpath

GITEA = os.environ.get("WORMPATH_GITEA")
PEOPLE = [f"u{number}" for number in range(90)]
ORGANIZATIONS = ["acme", "globex"]
PRIVATE = ["shy", "coy"]
# Only the people in this chain follow the private users, so that all other lists are complete.
NEAR_PRIVATE = ["near0", "near1", "near2", "near3"]
# The shortest way from left to right is through quiet, who follows nobody but is a person.
ISLAND = ["left", "quiet", "right"]
RENAMED = ("u7", "seven")

# The server must contact no other host. Whatever these settings might miss goes to a closed port.
SETTINGS = """
RUN_MODE = prod
WORK_PATH = {folder}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = {port}
ROOT_URL = http://127.0.0.1:{port}/
OFFLINE_MODE = true
DISABLE_SSH = true
[database]
DB_TYPE = sqlite3
PATH = {folder}/gitea.db
SQLITE_JOURNAL_MODE = WAL
[security]
INSTALL_LOCK = true
[service.explore]
DISABLE_USERS_PAGE = {no_search}
[cron.update_checker]
ENABLED = false
[actions]
ENABLED = false
[indexer]
ISSUE_INDEXER_TYPE = db
[queue]
TYPE = channel
[proxy]
PROXY_ENABLED = true
PROXY_URL = http://127.0.0.1:{closed_port}
PROXY_HOSTS = **
[log]
LEVEL = Error
"""


def generate_follows():
    """Makes a network with a hub, in which paths through organizations would be too short."""
    rng = random.Random(1)
    follows = {(fan, "u0") for fan in PEOPLE[30:]}
    for person in PEOPLE[:80]:
        for other in rng.sample(PEOPLE, rng.randrange(4)):
            follows |= {(person, other), (other, person)} if rng.random() < 0.6 else {
                (person, other)}
    follows |= {(fan, name) for name in ORGANIZATIONS for fan in rng.sample(PEOPLE, 30)}
    follows |= set(zip(NEAR_PRIVATE, NEAR_PRIVATE[1:])) | set(zip(NEAR_PRIVATE[1:], NEAR_PRIVATE))
    follows |= {("near0", "shy"), ("shy", "near0"), ("shy", "near3"), ("near3", "shy"),
                ("near1", "coy"), ("left", "quiet"), ("right", "quiet"), ("left", "acme"),
                ("right", "acme")}
    return sorted(pair for pair in follows if pair[0] != pair[1])


class Server:
    """A Gitea with its data in `folder`. Gitea refuses to run as root, so nobody stands in."""

    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.program = GITEA
        self.options = {"env": {"HOME": str(folder), "PATH": os.defpath}, "cwd": folder}
        self.configure(no_search=False)
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            # The installed program may be in a folder that only root can enter.
            self.program = shutil.copy(GITEA, folder)
            for path in folder, folder / "app.ini":
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
            self.options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}

    def configure(self, no_search):
        (self.folder / "app.ini").write_text(SETTINGS.format(
            folder=self.folder, port=self.port, closed_port=free_port(), no_search=no_search))

    def command(self, *words):
        result = subprocess.run([self.program, "--config", self.folder / "app.ini", *words],
                                capture_output=True, text=True, **self.options)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout.strip()

    def token(self, user, scopes):
        return self.command("admin", "user", "generate-access-token", "--raw", "--username", user,
                            "--token-name", scopes, "--scopes", scopes).split()[-1]

    def populate(self):
        """Writes the accounts and follows by SQL, which is far faster than through the API."""
        self.command("migrate")
        for name, *flags in ["reader"], ["boss", "--admin"]:
            self.command("admin", "user", "create", "--username", name, "--random-password",
                         "--email", f"{name}@example.org", "--must-change-password=false", *flags)
        with contextlib.closing(sqlite3.connect(self.folder / "gitea.db")) as database, database:
            for name in PEOPLE + NEAR_PRIVATE + ISLAND + PRIVATE + ORGANIZATIONS:
                database.execute(
                    "INSERT INTO user (name, lower_name, email, passwd, avatar, avatar_email, "
                    "is_active, type, visibility) VALUES (:name, :name, :name || '@example.org', "
                    "'', '', '', 1, :type, :visibility)",
                    {"name": name, "type": name in ORGANIZATIONS,
                     "visibility": 2 if name in PRIVATE else 0})
            ids = dict(database.execute("SELECT name, id FROM user"))
            database.executemany("INSERT INTO follow (user_id, follow_id) VALUES (?, ?)",
                                 [(ids[a], ids[b]) for a, b in generate_follows()])
            database.execute(
                "UPDATE user SET "
                "num_following = (SELECT count(*) FROM follow WHERE user_id = user.id), "
                "num_followers = (SELECT count(*) FROM follow WHERE follow_id = user.id)")
        return ids

    @contextlib.contextmanager
    def serving(self):
        with running(self.program, "--config", self.folder / "app.ini", "web",
                     stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **self.options):
            wait_for_port(self.port)
            yield

    def ask(self, path, token, body=None):
        request = urllib.request.Request(
            f"{self.url}/api/v1{path}", body and json.dumps(body).encode(),
            {"Authorization": f"token {token}", "Content-Type": "application/json"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
            return json.loads(reply.read() or "null")


@unittest.skipUnless(GITEA, "Gitea is not installed; ./run interop installs it with micromamba")
class Gitea(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        stack = contextlib.ExitStack()
        cls.addClassCleanup(stack.close)
        cls.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        cls.server = Server(Path(stack.enter_context(tempfile.TemporaryDirectory())))
        cls.ids = cls.server.populate()
        cls.token = cls.server.token("reader", "read:user")
        cls.wide_token = cls.server.token("reader", "read:user,read:organization")
        cls.admin_token = cls.server.token("boss", "write:admin")
        cls.web = stack.enter_context(contextlib.ExitStack())
        cls.web.enter_context(cls.server.serving())
        cls.rename(*RENAMED)
        cls.shown = cls.read_lists()

    @classmethod
    def rename(cls, old, new):
        cls.server.ask(f"/admin/users/{old}/rename", cls.admin_token, {"new_username": new})
        cls.ids[new] = cls.ids[old]

    @classmethod
    def read_lists(cls):
        """Reads every list without wormpath, and returns the graph of ids that they show."""
        graph = networkx.DiGraph()
        for name in PEOPLE + NEAR_PRIVATE + ISLAND + ORGANIZATIONS:
            owner = str(cls.ids[name])
            graph.add_node(owner)
            for which in "following", "followers":
                page, entries = 0, [None] * 50
                while len(entries) == 50:
                    page += 1
                    entries = cls.server.ask(f"/users/{name}/{which}?limit=50&page={page}",
                                             cls.token)
                    for other in (str(entry["id"]) for entry in entries):
                        follow = (owner, other) if which == "following" else (other, owner)
                        graph.add_edge(*follow)
        return graph

    def run_batch(self, pairs, store, *flags, token=None):
        file = self.folder / "pairs.csv"
        file.write_text("".join(f"{a},{b}\n" for a, b in [("source", "target"), *pairs]))
        environment = {"GITEA_TOKEN": token or self.token, "HOME": str(self.folder)}
        with unittest.mock.patch.dict(os.environ, environment, clear=True):
            result = wormpath("batch", file, "--api", "gitea", "--base-url", self.server.url,
                              "--store", self.folder / store, "--rate", "1000/1s", "--verbose",
                              "--format", "jsonl", *flags, exits=(0, 1, 3))
        answers = json_lines(result.stdout)
        self.assertEqual(len(answers), len(pairs), result.stderr)
        return answers, [line for line in result.stderr.splitlines() if line.startswith("GET ")]

    def test_a_study_draws_every_visible_user_and_nobody_else(self):
        with unittest.mock.patch.dict(os.environ, {"GITEA_TOKEN": self.token}):
            wormpath("separation", "--api", "gitea", "--base-url", self.server.url, "--store",
                     self.folder / "drawn", "--rate", "1000/1s", "--pairs", 200, exits=(0, 3))
        with contextlib.closing(sqlite3.connect(self.folder / "drawn")) as store:
            drawn = {int(row[0]) for row in
                     store.execute("SELECT id FROM drawn_accounts JOIN nodes USING (node)")}
        self.assertLessEqual({self.ids[name] for name in PEOPLE + NEAR_PRIVATE + ISLAND}, drawn)
        self.assertFalse({self.ids[name] for name in PRIVATE + ORGANIZATIONS} & drawn)

    def graph_between(self, edges, source, target):
        """Returns the graph in which a path must lie. Only its ends may be organizations."""
        graph = self.shown if edges == "directed" else self.shown.to_undirected(edges == "mutual")
        avoided = {str(self.ids[name]) for name in ORGANIZATIONS} - {source, target}
        return graph.subgraph(set(graph) - avoided)

    def check_paths(self, pairs, edges, store, **options):
        """Checks that every answer is proven and equals BFS. Returns the requests."""
        answers, requests = self.run_batch(pairs, store, "--edges", edges, **options)
        for pair, answer in zip(pairs, answers):
            source, target = (str(self.ids[name]) for name in pair)
            graph = self.graph_between(edges, source, target)
            with self.subTest(edges=edges, answer=answer):
                if not networkx.has_path(graph, source, target):
                    self.assertEqual(answer["status"], "no_path")
                    continue
                self.assertTrue(answer["exact"])
                self.assertEqual(answer["length"],
                                 networkx.shortest_path_length(graph, source, target))
                self.assertTrue(networkx.is_path(graph, answer["path"]))
                self.assertEqual((answer["path"][0], answer["path"][-1]), (source, target))
        return requests

    def pairs(self, count):
        rng = random.Random(2)
        return [rng.sample(PEOPLE, 2) for _ in range(count)] + [
            ("left", "right"), ("left", "u1"), ("u1", "acme"), ("globex", "u2"), ("acme", "globex"),
            (RENAMED[0], "u3"), ("u3", RENAMED[1])]

    def test_paths_equal_bfs_in_each_edges_mode(self):
        with self.assertRaises(urllib.error.HTTPError) as refusal:
            self.server.ask("/orgs/acme", self.token)
        self.assertEqual(refusal.exception.code, 403)
        refusal.exception.close()
        for edges in "either", "directed", "mutual":
            self.check_paths(self.pairs(25), edges, edges)
            self.assertEqual(self.check_paths(self.pairs(25), edges, edges), [])

    def test_a_token_that_may_read_organizations_gives_the_same_paths(self):
        self.check_paths(self.pairs(5), "either", "wide", token=self.wide_token)

    def test_private_users_are_on_no_path(self):
        for edges in "either", "directed", "mutual":
            (around, to_private), _ = self.run_batch([("near0", "near3"), ("near0", "shy")],
                                                     "private", "--edges", edges)
            graph = self.graph_between(edges, *(str(self.ids[name]) for name in ("near0", "near3")))
            self.assertEqual(around["length"], 3)
            self.assertTrue(networkx.is_path(graph, around["path"]))
            self.assertEqual(to_private["status"], "not_found")

    def test_a_stored_user_is_followed_through_a_rename(self):
        self.check_paths([("u0", "u40")], "directed", "renames")
        self.rename("u41", "forty-one")
        self.check_paths([("u41", "u1"), ("forty-one", "u2"), ("u3", "u41")], "either", "renames")

    def test_without_the_search_for_users_nobody_is_taken_for_missing_or_for_a_person(self):
        def restart(no_search):
            self.web.close()
            self.server.configure(no_search)
            self.web.enter_context(self.server.serving())

        restart(no_search=True)
        self.addCleanup(restart, no_search=False)
        (through, around), _ = self.run_batch([("left", "u1"), ("near0", "near3")], "no search")
        self.assertIn(through["status"], ("undecided", "no_path"))
        self.assertEqual(around["length"], 3)
        self.check_paths(self.pairs(5), "either", "no search", token=self.wide_token)
