"""What the results of `separation` and of `brokers` have in common."""

import functools
import json
import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native, _optional
from ._reporting import NOT_AFTER_PICKLE, File, make_report, report_for_files
from .errors import UsageError
from .summary import Estimate, Provenance, Summary

ESTIMATES = ("connected", "mean_hops", "within", "across", "difference", "share")
_PAIR_COLUMNS = ("source target status length lower_bound exact proven from to "
                 "source_id target_id source_discreet target_discreet").split()


class Study:
    """One call's result, which all of its lines and slices share. A pickle has all but `native`."""

    def __init__(self, native: "_native._StudyResult") -> None:
        self.native: _native._StudyResult | None = native
        self.lines = [json.loads(line) for line in native.json().splitlines()]
        self.summary = Summary._from_json(native.summary())
        self.methods = native.methods()
        self.labels = native.labels()

    @functools.cached_property
    def pairs(self) -> "list[_native._StudiedPair]":
        return self.native_result().pairs()

    def native_result(self) -> "_native._StudyResult":
        if self.native is None:
            raise UsageError(NOT_AFTER_PICKLE)
        return self.native

    def __getstate__(self) -> dict[str, Any]:
        return {"pairs": self.pairs} | vars(self) | {"native": None}


class StudyPart:
    """A study's result or a part of it. The members of this class describe the whole study."""

    _study: Study

    @property
    def methods(self) -> str:
        """A paragraph in plain words that says how the study was done, for a paper."""
        return self._study.methods

    @property
    def summary(self) -> Summary:
        """The totals of the call. Its outcome is "unfinished" if `precision` was not reached."""
        return self._study.summary

    @property
    def provenance(self) -> Provenance | None:
        """The service, the dates of the facts, the seed and the call that gave the figures."""
        return self.summary.provenance

    def report(self, file: File | None = None) -> str:
        """Returns the HTML page of the command line's --report, and writes it to `file` if given.

        A file that ends in .svg gets one figure alone. While the network is open, this may spend a
        few requests to learn who asks not to be named.
        """
        native = self._study.native_result()
        return make_report(native, file, "picture", native.report)

    def figures(self, folder: File | None = None) -> dict[str, str]:
        """Returns each figure of `report` as SVG, by name, and writes them to `folder` if given."""
        native = self._study.native_result()
        figures = {name: svg for name, svg, _ in report_for_files(native, native.report).figures()}
        if folder is not None:
            path = Path(folder).expanduser()
            path.mkdir(parents=True, exist_ok=True)
            for name, svg in figures.items():
                (path / f"{name}.svg").write_text(svg, encoding="utf-8")
        return figures

    def _pairs_frame(self) -> Any:
        labels = [label or None for label in self._study.labels]
        rows = [(source[0], target[0], status, length or None,
                 None if status == "no_path" else bound, 0 < length == bound, proven,
                 labels[start], labels[end], source[1], target[1], source[2], target[2])
                for source, target, status, length, bound, proven, start, end in self._study.pairs]
        frame = _optional.load("pandas").DataFrame(rows, columns=_PAIR_COLUMNS)
        return frame.astype({"length": "Int64", "lower_bound": "Int64"})


class Line(Mapping[str, Any]):
    """A JSON line, as a mapping and as attributes. As an attribute, an estimate is an Estimate."""

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    if not TYPE_CHECKING:  # A type checker must not see this, or it would accept any attribute.
        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or not (name in self or name in type(self).__annotations__):
                raise AttributeError(f"a {type(self).__name__} has no attribute {name!r}")
            value = self.get(name)
            return Estimate(**value) if value and name in ESTIMATES else value

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __getitem__(self, key: str) -> Any:
        return self._fields[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)


def lines_frame(lines: Iterable[Line], if_empty: list[str]) -> Any:
    """Returns a row for each line, without its lists. An estimate takes three columns."""
    def cells(line: Line) -> Iterator[tuple[str, Any]]:
        for key, value in line.items():
            if key in ESTIMATES:
                for suffix, part in (("", "value"), ("_low", "low"), ("_high", "high")):
                    yield key + suffix, value[part] if value else math.nan
            elif not isinstance(value, (list, dict)):
                yield key, value

    rows = [dict(cells(line)) for line in lines]
    return _optional.load("pandas").DataFrame(rows, columns=None if rows else if_empty)


def with_interval(estimate: Estimate | None, scale: int = 1, unit: str = "") -> str:
    """Writes an estimate for people. The limits are rounded outwards."""
    if estimate is None:
        return "unknown"
    value, low, high = (scale * each for each in estimate)
    digits = 1 if unit else 2
    if low == high:
        return f"{value:.{digits}f}{unit}"
    step = 10**digits
    return (f"{value:.{digits}f}{unit} ({math.floor(low * step) / step:.{digits}f} to "
            f"{math.ceil(high * step) / step:.{digits}f}{unit})")


def unknown_table(what: str, choices: str) -> UsageError:
    return UsageError(f"`what` takes {choices}, not {what}", "what")
