"""Makes the HTML report of a result, and saves it."""

import logging
import os
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from . import _native

File = str | os.PathLike[str]

NOT_AFTER_PICKLE = "a result that has been through pickle has no report; ask the question again"

# It takes the session through which the report may look people up, and what its figures are for.
MakeReport = Callable[[_native.Session | None, _native.FigureUse], _native.Report]


def report_for_files(origin: "_native._Result | None", make: MakeReport) -> _native.Report:
    """Calls `make` with the session that `origin` came from, if its network still exists."""
    network = None if origin is None else origin.network()
    report = make(None if network is None else network._session, _native.FigureUse.file)
    for notice in report.notices():
        logging.getLogger("wormpath").info(notice)
    return report


def make_report(origin: "_native._Result | None", file: File | None,
                kind: Literal["picture", "batch", "among"], make: MakeReport) -> str:
    """Returns the page or, for a file that ends in .svg, a picture, and writes it to the file."""
    name = b"" if file is None else os.fsencode(file)
    _native.check_report_name(name, kind)
    text = report_for_files(origin, make).content(name)
    if file is not None:
        Path(file).expanduser().write_text(text, encoding="utf-8")
    return text
