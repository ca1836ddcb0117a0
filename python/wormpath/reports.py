"""What a Network tells besides paths."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from . import _optional


class Spend(NamedTuple):
    """Since the network was opened. For a graph, requests are modelled."""

    requests: int = 0
    retries: int = 0
    queries: int = 0
    cache_hits: int = 0
    wait_seconds: float = 0.0


@dataclass(frozen=True)
class Core:
    """`stop` is "budget" or "offline" if that kept it from its size."""

    inner: int
    outer: int
    exhausted: bool
    useful: bool
    requests: int
    stop: str | None


@dataclass(frozen=True)
class Status:
    """As `wormpath status` gives it. From `store` on, the fields are None for a graph."""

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


class Member(NamedTuple):
    """A node, with the columns of `wormpath export`."""

    id: str
    name: str
    ring: str
    state: str
    discreet: bool | None
    hops: int | None


@dataclass(frozen=True)
class Neighborhood:
    """Everyone within some hops, nearest first, and the edges among them by id.

    It is not `complete` if a list is hidden or capped, or if `stop` is "budget" or "offline".
    """

    members: list[Member]
    edges: list[tuple[str, str]]
    directed: bool
    complete: bool
    requests: int
    stop: str | None

    def to_networkx(self) -> Any:
        """A Graph or DiGraph, whose nodes are ids with the other fields of Member."""
        return _graph_of(self.members, self.edges, self.directed)


def _graph_of(members: list[Member], edges: list[tuple[str, str]], directed: bool) -> Any:
    networkx = _optional.load("networkx")
    graph = networkx.DiGraph() if directed else networkx.Graph()
    # NetworkX cannot write None to a file.
    graph.add_nodes_from(
        (member.id, {key: value for key, value in zip(Member._fields[1:], member[1:])
                     if value is not None}) for member in members)
    graph.add_edges_from(edges)
    return graph
