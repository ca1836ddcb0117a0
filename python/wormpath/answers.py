"""Answers to inquiries."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _optional
from ._reporting import NOT_AFTER_PICKLE, File, make_report
from .errors import UsageError
from .summary import Audit, Estimate, Summary

__all__ = ["Answer", "Answers", "Audit", "Estimate"]


class Answer(Mapping[str, Any]):
    """The fields of the command line's JSON line, as attributes and as a mapping.

    An attribute that the line lacks is None. The columns that a batch has kept are only in the
    mapping. In a notebook, a path draws itself.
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
    cause: str | None
    explanation: str | None
    best_known: list[str] | None
    missing: str | None
    problem: str | None
    in_the_way: str | None
    cut_off: str | None
    discreet: list[str] | None
    as_of: str | None
    source_id: str | None
    target_id: str | None
    api: str | None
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

    if not TYPE_CHECKING:  # A type checker must not see this, or it would accept any attribute.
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
        # An explanation can hold a server's text, which must not control the terminal.
        why = "".join(letter if letter.isprintable() else repr(letter)[1:-1]
                      for letter in (f": {self.explanation}" if self.explanation else ""))
        if self.names is None:
            return f"<Answer {self.source!r} to {self.target!r}, {self.status}{why}>"
        proof = "shortest" if self.exact else f"at least {self.lower_bound}"
        return f"<Answer {' > '.join(self.names)!r}, length {self.length}, {proof}{why}>"

    def to_svg(self) -> str | None:
        """Returns a picture of the paths, or None if there is none or this was unpickled."""
        return None if self._results is None else self._results.svg(self._index) or None

    _repr_svg_ = to_svg

    def report(self, file: File | None = None) -> str:
        """Returns the HTML page of the command line's --report, and writes it to `file` if given.

        A file that ends in .svg gets the picture alone. While the network is open, this may spend a
        few requests to learn who asks not to be named.
        """
        if self._results is None:
            raise UsageError(NOT_AFTER_PICKLE)
        results: _native.Results = self._results
        return make_report(results, file, "picture",
                           lambda session: results.report(self._index, session))


class Answers(list[Answer]):
    """A batch's answers, in input order. `pandas.DataFrame(answers)` takes them.

    `summary` has the totals of the call, and `audit` the result of an audit if one was asked for.
    """

    # These defaults serve answers that were pickled before the attributes existed.
    summary: Summary | None = None
    _results: _native.Results | None = None

    def __init__(self, answers: Iterable[Answer] = (), audit: Audit | None = None,
                 directed: bool = False) -> None:
        super().__init__(answers)
        self.audit = audit
        self._directed = directed

    @classmethod
    def _of(cls, results: _native.Results, *, directed: bool) -> "Answers":
        summary = Summary._from_json(results.summary())
        answers = cls([Answer(results, index) for index in range(len(results))], summary.audit,
                      directed)
        answers.summary, answers._results = summary, results
        return answers

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_results": None}

    def report(self, file: File | None = None) -> str:
        """Returns the HTML page of the command line's --report, and writes it to `file` if given.

        For the answers of `among`, a file that ends in .svg gets the picture alone. While the
        network is open, this may spend a few requests to learn who asks not to be named.
        """
        answers = [(each._results, each._index) for each in self if each._results is not None]
        if len(answers) < len(self):
            raise UsageError(NOT_AFTER_PICKLE)
        batch = self._results
        return make_report(answers[0][0] if answers else None, file,
                           "among" if batch is not None and batch.is_among() else "batch",
                           lambda session: _native.batch_report(answers, batch, session))

    def to_pandas(self) -> Any:
        """Returns a DataFrame with a row for each answer. Lengths and bounds stay whole numbers."""
        present = dict.fromkeys(key for each in self for key in each)
        usual = list(Answer.__annotations__)
        columns = list(dict.fromkeys(
            [*(usual[:9] if not self else (key for key in usual if key in present)), *present]))
        frame = _optional.load("pandas").DataFrame([dict(each) for each in self], columns=columns)
        return frame.astype({"length": "Int64", "lower_bound": "Int64"})

    def matrix(self, *, unproven: bool = False) -> Any:
        """Returns a DataFrame of distances from row to column. inf is no path; NaN is unknown.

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
