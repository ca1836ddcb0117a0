"""How far apart people are: the results of `Network.separation`."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple, overload

from . import _notebook, _optional
from ._study import Line, Study, StudyPart, lines_frame, unknown_table, with_interval
from .summary import Estimate

Table = Literal["hops", "figures", "pairs"]


class HopShare(NamedTuple):
    """The share of the connected pairs that are some hops apart, with its 95% interval."""

    hops: int
    value: float
    low: float
    high: float


class Separation(Line, StudyPart):
    """The fields of a JSON line of `wormpath separation`, as attributes and as a mapping.

    An estimate is None if too little is known. `within`, `across` and `difference` compare the mean
    distances of several groups. In a notebook, a study draws its distribution.
    """

    pairs: int
    proven: int
    census: bool
    population: int | None
    connected: Estimate | None
    mean_hops: Estimate | None
    within: Estimate | None
    across: Estimate | None
    difference: Estimate | None
    requests: int
    end: str

    def __init__(self, study: Study, fields: dict[str, Any]) -> None:
        super().__init__(fields)
        self._study = study

    @property
    def hops(self) -> list[HopShare]:
        """The distribution of the distances of the connected pairs."""
        return [HopShare(**each) for each in self["hops"]]

    @property
    def groups(self) -> tuple[str | None, str | None]:
        """The labels in `from` and `to`, which only a line of Separations has."""
        return self.get("from"), self.get("to")

    def __repr__(self) -> str:
        between = "{!r} to {!r}, ".format(*self.groups) if "from" in self else ""
        return (f"<Separation {between}{'all ' * self.census}"
                f"{_notebook.counted(self.pairs, 'pair')}: mean {with_interval(self.mean_hops)} "
                f"hops, connected {with_interval(self.connected, 100, '%')}>")

    def _repr_html_(self) -> str | None:
        if self._study.native is not None and len(self._study.lines) == 1:
            return _notebook.report_html(self._study.native.report)
        shares = [Estimate(*each[1:]) for each in self.hops]
        rows = [(str(each.hops), with_interval(share, 100, "%"), bar)
                for each, share, bar in zip(self.hops, shares, _notebook.interval_bars(shares))]
        return _notebook.block([_figures_html([self]), _notebook.table_html(
            ["Hops", "Share of connected pairs (95% interval)", ""], rows)])

    def to_pandas(self, what: Table = "hops") -> Any:
        """Returns a DataFrame of the distribution, of the other figures, or of the sample."""
        return _frame_of(self, [self], what)


class Separations(Sequence[Separation], StudyPart):
    """A Separation for each group and for each two groups. `study["a", "b"]` finds one by labels.

    In a notebook, it draws the matrix of the groups.
    """

    def __init__(self, study: Study, lines: Iterable[Separation], *, directed: bool) -> None:
        self._study = study
        self._lines = list(lines)
        self._directed = directed

    @property
    def within(self) -> Estimate | None:
        """The average of the mean distances within the study's groups."""
        return self._of_whole_study("within")

    @property
    def across(self) -> Estimate | None:
        """The average of the mean distances between the study's groups."""
        return self._of_whole_study("across")

    @property
    def difference(self) -> Estimate | None:
        """The mean across less the mean within, which is positive if the groups lie apart."""
        return self._of_whole_study("difference")

    def _of_whole_study(self, field: str) -> Estimate | None:
        value = self._study.lines[0].get(field)
        return Estimate(**value) if value else None

    @overload
    def __getitem__(self, index: int | tuple[object, object]) -> Separation: ...
    @overload
    def __getitem__(self, index: slice) -> "Separations": ...

    def __getitem__(self, index: int | tuple[object, object] | slice) -> "Separation | Separations":
        if isinstance(index, slice):
            return Separations(self._study, self._lines[index], directed=self._directed)
        if not isinstance(index, tuple):
            return self._lines[index]
        labels = tuple(map(str, index))
        for line in self._lines:
            if line.groups == labels or (not self._directed and line.groups == labels[::-1]):
                return line
        raise KeyError(index)

    def __len__(self) -> int:
        return len(self._lines)

    def __repr__(self) -> str:
        return (f"<Separations, {_notebook.counted(len(self), 'line')}: across less within "
                f"{with_interval(self.difference)} hops>")

    def _repr_html_(self) -> str | None:
        if self._study.native is not None and len(self) == len(self._study.lines):
            return _notebook.report_html(self._study.native.report)
        return _notebook.block([_figures_html(self._lines)])

    def to_pandas(self, what: Table = "figures") -> Any:
        """Returns a DataFrame with a row for each line, each line's hops, or each sampled pair."""
        return _frame_of(self, self._lines, what)

    def matrix(self) -> Any:
        """Returns a DataFrame of the mean distances from row to column. NaN is unknown."""
        labels = list(dict.fromkeys(label for line in self for label in line.groups if label))
        frame = _optional.load("pandas").DataFrame(math.nan, index=labels, columns=labels)
        for line in self:
            if line.mean_hops is not None:
                frame.loc[line.groups] = line.mean_hops.value
                if not self._directed:
                    frame.loc[line.groups[::-1]] = line.mean_hops.value
        return frame


def _frame_of(part: StudyPart, lines: list[Separation], what: Table) -> Any:
    if what == "figures":
        return lines_frame(lines, ["from", "to", "pairs", "mean_hops"])
    has_labels = "from" in part._study.lines[0]
    if what == "hops":
        frame = _optional.load("pandas").DataFrame(
            [(*line.groups, *each) for line in lines for each in line.hops],
            columns=["from", "to", *HopShare._fields])
        return frame if has_labels else frame[list(HopShare._fields)]
    if what != "pairs":
        raise unknown_table(what, "hops, figures or pairs")
    frame = part._pairs_frame()
    if not has_labels or len(lines) == len(part._study.lines):
        return frame
    wanted = {line.groups for line in lines}
    return frame.loc[[groups in wanted for groups in zip(frame["from"], frame["to"])]]


def _figures_html(lines: list[Separation]) -> str:
    bars = _notebook.interval_bars([line.mean_hops for line in lines])
    rows = [(" to ".join(filter(None, line.groups)), f"{line.pairs:,}",
             with_interval(line.connected, 100, "%"), with_interval(line.mean_hops), bar)
            for line, bar in zip(lines, bars)]
    return _notebook.table_html(["", "Pairs", "Connected", "Mean hops (95% interval)", ""], rows)
