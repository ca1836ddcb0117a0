"""What a call, or all the calls of a network, have spent and found."""

import json
from dataclasses import dataclass
from typing import Literal, NamedTuple


class Estimate(NamedTuple):
    """An estimated value with its 95% confidence interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Audit:
    """How accurate a batch's paths are.

    `proven` paths have no error. Of the `unproven` ones, `checked` were compared with exact search.
    The estimates are for all paths, and are None if no pair of the sample could be judged.
    """

    sampled: int
    solved: int
    judged: int
    requests: int
    exact_share: Estimate | None
    mean_error: Estimate | None
    proven: int = 0
    unproven: int = 0
    checked: int = 0


@dataclass(frozen=True)
class Provenance:
    """How a result was made. The dates of its facts are UTC times in ISO 8601.

    A field that does not apply is None. None of them holds a token.
    """

    version: str
    command: str | None
    api: str | None
    base_url: str | None
    edges: str | None
    method: str | None
    random_seed: int | None
    avoided: list[str] | None
    oldest_fact: str | None
    newest_fact: str | None


@dataclass(frozen=True)
class Summary:
    """The fields that the command line's --summary writes. Those that do not apply are None."""

    outcome: Literal["done", "no_path", "bad_input", "unfinished", "api_failed", "interrupted"]
    exit_code: int
    requests: int
    retries: int
    queries: int
    cache_hits: int
    wait_seconds: float
    core_seconds: float
    route_seconds: float
    elapsed_seconds: float
    core_size: int | None = None
    core_requests: int | None = None
    oldest_fact_seconds: float | None = None
    audit: Audit | None = None
    pairs: int | None = None
    found: int | None = None
    exact: int | None = None
    no_path: int | None = None
    not_found: int | None = None
    undecided: int | None = None
    lengths: dict[int, int] | None = None
    nodes: int | None = None
    edges: int | None = None
    complete: bool | None = None
    provenance: Provenance | None = None
    methods: str | None = None

    @classmethod
    def _from_json(cls, line: str) -> "Summary":
        fields = json.loads(line)
        if audit := fields.get("audit"):
            estimates = {key: audit[key] and Estimate(**audit[key])
                         for key in ("exact_share", "mean_error")}
            fields["audit"] = Audit(**audit | estimates)
        if provenance := fields.get("provenance"):
            fields["provenance"] = Provenance(**provenance)
        if "lengths" in fields:
            fields["lengths"] = {int(hops): pairs for hops, pairs in fields["lengths"].items()}
        return cls(**fields)
