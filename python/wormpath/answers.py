"""Answers to inquiries."""

import array
import collections
import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, overload

from . import _native, _notebook, _optional
from ._reporting import NOT_AFTER_PICKLE, File, MakeReport, make_report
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

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """A notebook saves this text beside the picture, so it withholds names as pictures do."""
        if self._results is not None and self._results.names_are_public(self._index):
            printer.text(repr(self))
        else:
            length = "" if self.length is None else f", length {self.length}"
            printer.text(f"<Answer {self.status}{length}; print it to see the names>")

    def _distance(self) -> tuple[str, str, str, int | None, bool]:
        """Returns the fields that `Answers.matrix` needs, without building the others."""
        if self._results is not None:
            return self._results.distance(self._index)
        return self.source, self.target, self.status, self.length, self.exact

    def to_pandas(self) -> Any:
        """Returns a DataFrame with one row, as `Answers.to_pandas` has it."""
        return Answers([self]).to_pandas()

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
                           lambda session, use: results.report(self._index, session, use))


class Answers(list[Answer]):
    """A batch's answers, in input order. `pandas.DataFrame(answers)` takes them.

    `summary` has the totals of the call, and `audit` the result of an audit if one was asked for.
    A slice or a sum of such lists is an Answers too. In a notebook, it charts its lengths.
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

    @overload
    def __getitem__(self, index: SupportsIndex) -> Answer: ...
    @overload
    def __getitem__(self, index: slice) -> "Answers": ...

    def __getitem__(self, index: SupportsIndex | slice) -> "Answer | Answers":
        if isinstance(index, slice):
            return Answers(super().__getitem__(index), directed=self._directed)
        return super().__getitem__(index)

    def __add__(self, other: list[Any]) -> list[Any]:
        both = super().__add__(other)
        if not isinstance(other, Answers):
            return both
        return Answers(both, directed=self._directed or other._directed)

    def __repr__(self) -> str:
        statuses = collections.Counter(each._distance()[2] for each in self)
        counts = "".join(f", {count:,} {status}" for status, count in statuses.most_common())
        return f"<Answers for {_notebook.counted(len(self), 'pair')}{counts}>"

    def _repr_html_(self) -> str | None:
        is_unpickled = any(each._results is None for each in self)
        return None if is_unpickled or not self else _notebook.report_html(self._report_maker())

    def _report_maker(self) -> MakeReport:
        answers = [(each._results, each._index) for each in self if each._results is not None]
        if len(answers) < len(self):
            raise UsageError(NOT_AFTER_PICKLE)
        return lambda session, use: _native.batch_report(answers, self._results, session, use)

    def report(self, file: File | None = None) -> str:
        """Returns the HTML page of the command line's --report, and writes it to `file` if given.

        For the answers of `among`, a file that ends in .svg gets the picture alone. While the
        network is open, this may spend a few requests to learn who asks not to be named.
        """
        is_among = self._results is not None and self._results.is_among()
        return make_report(self[0]._results if self else None, file,
                           "among" if is_among else "batch", self._report_maker())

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
        pandas = _optional.load("pandas")
        positions: dict[str, int] = {}
        rows, columns, distances = array.array("I"), array.array("I"), array.array("d")
        for each in self:
            source, target, status, length, exact = each._distance()
            row = positions.setdefault(source, len(positions))
            column = positions.setdefault(target, len(positions))
            if status == "no_path" or exact or (unproven and length is not None):
                rows.append(row)
                columns.append(column)
                distances.append(math.inf if length is None else length)
        numpy = _optional.load("numpy")
        cells = numpy.full((len(positions), len(positions)), math.nan)
        numpy.fill_diagonal(cells, 0)
        for row, column, hops in zip(rows, columns, distances):
            cells[row, column] = hops
            if not self._directed:
                cells[column, row] = hops
        return pandas.DataFrame(cells, index=list(positions), columns=list(positions))
