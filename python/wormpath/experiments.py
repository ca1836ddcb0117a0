"""What methods cost, and how accurate they are: the result of `Network.experiment`."""

import json
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any, overload

from . import _notebook, _optional
from ._reporting import File
from .summary import Summary

Trial = dict[str, Any]


class Experiment(Sequence[Trial]):
    """The trials of `wormpath experiment`, each as a dict. In a notebook, it shows its report.

    `text` is the command's table with its recommendation, which names the command line's flags.
    `text`, `summary` and `save` describe the whole experiment, also on a slice.
    """

    def __init__(self, trials: list[Trial], text: str, files: dict[str, str], summary: Summary
                 ) -> None:
        self._trials = trials
        self._files = files
        self._is_whole = True
        self.text = text
        self.summary = summary

    @classmethod
    def _of(cls, text: str, files: dict[str, str], summary: str) -> "Experiment":
        trials = json.loads(files["results.json"])["trials"]
        return cls(trials, text, files, Summary._from_json(summary))

    @overload
    def __getitem__(self, index: int) -> Trial: ...
    @overload
    def __getitem__(self, index: slice) -> "Experiment": ...

    def __getitem__(self, index: int | slice) -> "Trial | Experiment":
        if not isinstance(index, slice):
            return self._trials[index]
        part = Experiment(self._trials[index], self.text, self._files, self.summary)
        part._is_whole = False
        return part

    def __len__(self) -> int:
        return len(self._trials)

    def __repr__(self) -> str:
        return f"<Experiment with {_notebook.counted(len(self), 'trial')}>"

    def _repr_html_(self) -> str:
        if self._is_whole:  # The frame keeps the page's style sheet from changing the notebook.
            return ('<iframe sandbox title="Experiment" style="width:100%;height:40em;border:0" '
                    f'srcdoc="{escape(self._files["report.html"])}"></iframe>')
        headings = ["method", "core_size", "budget", "pairs", "requests", "exact_share"]
        return _notebook.block([_notebook.table_html(headings, [
            ["" if trial.get(key) is None else str(trial[key]) for key in headings]
            for trial in self])])

    def to_pandas(self) -> Any:
        """Returns a DataFrame with a row for each trial."""
        return _optional.load("pandas").DataFrame(self._trials)

    def save(self, folder: File) -> None:
        """Writes results.csv, results.json and report.html, as the command line's --out does."""
        path = Path(folder).expanduser()
        path.mkdir(parents=True, exist_ok=True)
        for name, content in self._files.items():
            (path / name).write_text(content, encoding="utf-8")
