"""Who lies on the shortest paths between people: the result of `Network.brokers`."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, overload

from . import _notebook
from ._study import Line, Study, StudyPart, lines_frame, unknown_table, with_interval
from .summary import Estimate


class Broker(Line):
    """The fields of a JSON line of `wormpath brokers`, as attributes and as a mapping.

    `share` is the mean, over connected pairs, of the fraction of a pair's shortest paths that pass
    through the person. `order_settled` says whether the next person's share is known to be lower.
    """

    id: str
    name: str
    share: Estimate
    rank: int
    order_settled: bool
    discreet: bool | None
    pairs: int
    proven: int
    census: bool

    def _shown_name(self) -> str:
        """As in a report, a person is named only if it is known that they do not mind."""
        return self.name if self.discreet is False else "unnamed"

    def __repr__(self) -> str:
        return (f"<Broker {self.rank}, {self._shown_name()!r}, "
                f"share {with_interval(self.share, 100, '%')}>")


class Brokers(Sequence[Broker], StudyPart):
    """A ranking, with the largest share first. In a notebook, it draws itself."""

    def __init__(self, study: Study, brokers: Iterable[Broker]) -> None:
        self._study = study
        self._brokers = list(brokers)

    @overload
    def __getitem__(self, index: int) -> Broker: ...
    @overload
    def __getitem__(self, index: slice) -> "Brokers": ...

    def __getitem__(self, index: int | slice) -> "Broker | Brokers":
        if isinstance(index, slice):
            return Brokers(self._study, self._brokers[index])
        return self._brokers[index]

    def __len__(self) -> int:
        return len(self._brokers)

    def __repr__(self) -> str:
        if not self:
            return "<Brokers, none listed>"
        first = self[0]
        return (f"<Brokers, {len(self):,} listed from {'all ' * first.census}"
                f"{_notebook.counted(first.pairs, 'pair')}; first {first._shown_name()!r}, "
                f"share {with_interval(first.share, 100, '%')}>")

    def _repr_html_(self) -> str | None:
        if self._study.native is not None and len(self) == len(self._study.lines):
            return _notebook.report_html(self._study.native.report)
        bars = _notebook.interval_bars([each.share for each in self])
        rows = [(str(each.rank), each._shown_name(), with_interval(each.share, 100, "%"), bar)
                for each, bar in zip(self, bars)]
        return _notebook.block([_notebook.table_html(
            ["Rank", "Name", "Share of shortest paths (95% interval)", ""], rows)])

    def to_pandas(self, what: Literal["brokers", "pairs"] = "brokers") -> Any:
        """Returns a DataFrame with a row for each broker, or for each sampled pair."""
        if what == "pairs":
            return self._pairs_frame()
        if what != "brokers":
            raise unknown_table(what, "brokers or pairs")
        return lines_frame(self, ["id", "name", "share", "share_low", "share_high", "rank"])
