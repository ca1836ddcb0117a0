"""Shows results in a notebook. Nothing here makes a request, or runs Graphviz."""

from collections.abc import Iterable, Sequence
from html import escape

from . import _native
from ._reporting import MakeReport
from .errors import Error
from .summary import Estimate

MOST_ROWS = 20


class Markup(str):
    """A table's cell that is HTML already. Every other cell is escaped."""


def report_html(make: MakeReport) -> str | None:
    """Returns a report's findings, figures and tables, or None if there can be no report.

    As in any report, a person is named only if it is known that they do not mind.
    """
    try:
        report = make(None, _native.FigureUse.page)
    except Error:  # A list can hold answers of several networks, which no report can combine.
        return None
    parts = [f"<p>{escape(finding)}</p>" for finding in report.findings()]
    parts += [f'<figure style="margin:1em 0;overflow-x:auto">{svg}'
              f"<figcaption>{escape(caption)}</figcaption></figure>"
              for _, svg, caption in report.figures()]
    parts += [f"<details><summary>{escape(title)}</summary>{table_html(rows[0], rows[1:])}"
              f"<p>{escape(caption)}</p></details>" for title, rows, caption in report.tables()]
    return block(parts)


def block(parts: Iterable[str]) -> str:
    # The classes keep Jupyter from reading the text between two dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def table_html(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def row_html(tag: str, cells: Sequence[str]) -> str:
        texts = (cell if isinstance(cell, Markup) else escape(cell) for cell in cells)
        return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>"

    body = "".join(row_html("td", row) for row in rows[:MOST_ROWS])
    rest = f"<p>{len(rows) - MOST_ROWS:,} more rows</p>" if len(rows) > MOST_ROWS else ""
    return f"<table><thead>{row_html('th', headings)}</thead><tbody>{body}</tbody></table>{rest}"


def interval_bars(estimates: Sequence[Estimate | None]) -> list[Markup]:
    """Draws each estimate as a dot on its interval, on one scale that starts at zero."""
    scale = 150 / (max((each.high for each in estimates if each), default=0) or 1)
    return [Markup(
        f'<svg width="160" height="12" fill="currentColor" stroke="currentColor"><path d="M'
        f'{5 + scale * each.low:.1f} 6H{5 + scale * each.high:.1f}"/><circle cy="6" r="3" '
        f'cx="{5 + scale * each.value:.1f}"/></svg>' if each else "") for each in estimates]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
