"""The results of a Network other than paths: its spend, core, status and neighborhoods."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

from . import _native, _notebook, _optional
from ._reporting import NOT_AFTER_PICKLE, File, make_report
from .errors import UsageError


class Spend(NamedTuple):
    """What a network has spent since it was opened. For a graph, the requests are simulated."""

    requests: int = 0
    retries: int = 0
    queries: int = 0
    cache_hits: int = 0
    wait_seconds: float = 0.0


@dataclass(frozen=True)
class Core:
    """A grown core. `stop` is "budget" or "offline" if that kept it smaller than was asked."""

    inner: int
    outer: int
    exhausted: bool
    useful: bool
    requests: int
    stop: str | None


@dataclass(frozen=True)
class Status:
    """The fields of `wormpath status`. For a graph, those from `store` on are None."""

    known_nodes: int
    known_edges: int
    inner_ring: int
    outer_ring: int
    estimated: bool
    store: Path | None = None
    complete: int | None = None
    partial: int | None = None
    capped: int | None = None
    hidden: int | None = None
    gone: int | None = None
    unfinished: int | None = None
    entries: int | None = None
    runs: int | None = None
    requests: int | None = None
    retries: int | None = None
    quota_left: int | None = None


@dataclass(frozen=True)
class StoreStatus:
    """The fields of `wormpath status --store`. `inner_ring` is the size of the largest core."""

    store: Path
    filled_by: Literal["api", "graph", "function"]
    base_url: str
    store_bytes: int
    format: int
    complete: int
    partial: int
    capped: int
    hidden: int
    gone: int
    unfinished: int
    entries: int
    inner_ring: int
    index_bytes: int
    runs: int
    requests: int
    retries: int


def store_status(store: File, *, count: bool = False, verify: bool = False) -> StoreStatus:
    """Describes the store of any API, graph or function. It changes nothing, and makes no request.

    `count` counts the lists instead of trusting the store's totals. `verify` checks the whole file,
    and raises StoreError if it is damaged.
    """
    path = Path(store).expanduser()
    fields = json.loads(_native.store_status(os.fsencode(path), count, verify))
    return StoreStatus(**fields | {"store": path})


@dataclass(frozen=True)
class Probe:
    """Whether an API's configuration fits its replies, and the lines that explain each reply.

    If `stop` is "budget" or "offline", the probe ended early, and a false `fits` proves nothing.
    """

    fits: bool
    text: str
    stop: str | None


class Member(NamedTuple):
    """A node, with the columns of `wormpath export`."""

    id: str
    name: str
    ring: str
    state: str
    discreet: bool | None
    hops: int | None


class Person(NamedTuple):
    """A node's details. One that is not known is "" or None.

    `discreet` says whether the person asks not to be shown to the public.
    """

    id: str
    name: str
    display_name: str
    follows: int | None
    followers: int | None
    profile_url: str
    discreet: bool | None


class _HasNativeResult:
    """Keeps the library's own result out of a dataclass's fields, comparisons and pickles."""

    __slots__ = ("_result",)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)


@dataclass(frozen=True, repr=False)
class Neighborhood(_HasNativeResult):
    """Everyone within some hops, nearest first, and the edges among them by id.

    It is not `complete` if a list is hidden or capped, or if `stop` is "budget" or "offline". In a
    notebook, it draws itself.
    """

    members: list[Member]
    edges: list[tuple[str, str]]
    directed: bool
    complete: bool
    requests: int
    stop: str | None

    @classmethod
    def _of(cls, result: _native.Around, *, directed: bool) -> "Neighborhood":
        members, edges = _members_and_edges(result.graph())
        neighborhood = cls(members, edges, directed, *result.fields())
        object.__setattr__(neighborhood, "_result", result)
        return neighborhood

    def __repr__(self) -> str:
        return (f"<Neighborhood of {_notebook.counted(len(self.members), 'member')} and "
                f"{_notebook.counted(len(self.edges), 'edge')}, "
                f"{'complete' if self.complete else 'incomplete'}>")

    def _repr_html_(self) -> str | None:
        result: _native.Around | None = getattr(self, "_result", None)
        return None if result is None else _notebook.report_html(result.report)

    def to_pandas(self, what: Literal["members", "edges"] = "members") -> Any:
        """Returns a DataFrame with a row for each member, or with the ids of each edge's ends."""
        frame = _optional.load("pandas").DataFrame
        if what == "edges":
            return frame(self.edges, columns=["source", "target"])
        if what != "members":
            raise UsageError(f"`what` takes members or edges, not {what}", "what")
        return frame(self.members, columns=Member._fields)

    def to_networkx(self) -> Any:
        """Returns a Graph or DiGraph whose nodes are ids, with the other fields of Member."""
        return _graph_of(self.members, self.edges, directed=self.directed)

    def report(self, file: File | None = None) -> str:
        """Returns the HTML page of the command line's --report, and writes it to `file` if given.

        A file that ends in .svg gets the picture alone. While the network is open, this may spend a
        few requests to learn who asks not to be named.
        """
        result: _native.Around | None = getattr(self, "_result", None)
        if result is None:
            raise UsageError(NOT_AFTER_PICKLE)
        return make_report(result, file, "picture", result.report)


def _members_and_edges(graph: "_native._Subgraph") -> tuple[list[Member], list[tuple[str, str]]]:
    members = [Member(*fields) for fields in graph[0]]
    return members, [(members[a].id, members[b].id) for a, b in graph[1]]


def _graph_of(members: list[Member], edges: list[tuple[str, str]], *, directed: bool) -> Any:
    networkx = _optional.load("networkx")
    graph = networkx.DiGraph() if directed else networkx.Graph()
    # NetworkX cannot write None to a file.
    graph.add_nodes_from(
        (member.id, {key: value for key, value in zip(Member._fields[1:], member[1:])
                     if value is not None}) for member in members)
    graph.add_edges_from(edges)
    return graph
