"""Answers to inquiries."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native, _optional


class Answer(Mapping[str, Any]):
    """The fields of the command line's JSON line, as attributes and as a mapping.

    An attribute that the line lacks is None. In a notebook, a path draws itself.
    """

    __slots__ = ("_results", "_index", "_fields")

    source: str
    target: str
    status: Literal["found", "no_path", "not_found", "undecided"]
    path: list[str] | None
    length: int | None
    lower_bound: int | None
    exact: bool
    requests: int
    names: list[str] | None
    reason: str | None
    explanation: str | None
    best_known: list[str] | None
    missing: str | None
    problem: str | None
    in_the_way: str | None
    cut_off: str | None
    discreet: list[str] | None
    as_of: str | None
    paths: list[list[str]] | None
    paths_names: list[list[str]] | None
    path_count: int | None
    all_paths: bool | None
    waypoints: list[dict[str, Any]] | None

    def __init__(self, results: _native.Results | None, index: int,
                 fields: dict[str, Any] | None = None) -> None:
        self._results = results
        self._index = index
        self._fields = fields

    def _line(self) -> dict[str, Any]:
        if self._fields is None:
            assert self._results is not None
            self._fields = json.loads(self._results.json(self._index))
        return self._fields

    if not TYPE_CHECKING:  # Or a mistyped attribute would pass.
        def __getattr__(self, name: str) -> Any:
            if name not in Answer.__annotations__:
                raise AttributeError(f"an Answer has no attribute {name!r}")
            return self._line().get(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *Answer.__annotations__]

    def __getitem__(self, key: str) -> Any:
        return self._line()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._line())

    def __len__(self) -> int:
        return len(self._line())

    def __reduce__(self) -> tuple[Any, ...]:
        return Answer, (None, 0, self._line())

    def __repr__(self) -> str:
        why = f": {self.explanation}" if self.explanation else ""
        if self.names is None:
            return f"<Answer {self.source!r} to {self.target!r}, {self.status}{why}>"
        proof = "shortest" if self.exact else f"at least {self.lower_bound}"
        return f"<Answer {' > '.join(self.names)!r}, length {self.length}, {proof}{why}>"

    def to_svg(self) -> str | None:
        """A picture of its paths. None if it has none, or has been through pickle."""
        return None if self._results is None else self._results.svg(self._index) or None

    _repr_svg_ = to_svg


class Estimate(NamedTuple):
    """With its 95% confidence interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Audit:
    """How the answers compare with exact search on a sample. None: nothing could be judged."""

    sampled: int
    solved: int
    judged: int
    requests: int
    exact_share: Estimate | None
    mean_error: Estimate | None


class Answers(list[Answer]):
    """A batch's answers, in input order. `pandas.DataFrame(answers)` takes them."""

    def __init__(self, answers: Iterable[Answer] = (), audit: Audit | None = None,
                 directed: bool = False) -> None:
        super().__init__(answers)
        self.audit = audit
        self._directed = directed

    @classmethod
    def _of(cls, results: _native.Results, directed: bool) -> "Answers":
        audit = results.audit()
        if audit is not None:
            audit |= {key: audit[key] and Estimate(*audit[key])
                      for key in ("exact_share", "mean_error")}
        return cls([Answer(results, index) for index in range(len(results))],
                   None if audit is None else Audit(**audit), directed)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each answer, whose lengths and bounds stay whole numbers."""
        usual = list(Answer.__annotations__)[:9]
        frame = _optional.load("pandas").DataFrame(self or {column: [] for column in usual})
        return frame.astype({"length": "Int64", "lower_bound": "Int64"})

    def matrix(self, *, unproven: bool = False) -> Any:
        """A DataFrame of distances, whose rows are sources: inf is no path, and NaN not known.

        A length that is not proven shortest is NaN too, unless `unproven` is true.
        """
        names = list(dict.fromkeys(end for each in self for end in (each.source, each.target)))
        cells = {name: {name: 0.0} for name in names}
        for each in self:
            if each.status == "no_path" or each.exact or (unproven and each.length is not None):
                hops = math.inf if each.length is None else float(each.length)
                cells[each.target][each.source] = hops
                if not self._directed:
                    cells[each.source][each.target] = hops
        return _optional.load("pandas").DataFrame(cells, index=names, columns=names, dtype=float)
