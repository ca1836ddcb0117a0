"""Makes the HTML report of a result, and saves it."""

import logging
import os
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from . import _native

File = str | os.PathLike[str]

NOT_AFTER_PICKLE = "a result that has been through pickle has no report; ask the question again"


def make_report(origin: "_native.Results | _native.Around | None", file: File | None,
                kind: Literal["picture", "batch", "among"],
                make: "Callable[[_native.Session | None], _native._Report]") -> str:
    """Returns the page or, for a file that ends in .svg, the picture, and writes it to the file.

    `make` gets the session that `origin` came from, if its network still exists.
    """
    only_picture = file is not None and _native.wants_picture(os.fspath(file), kind)
    network = None if origin is None else origin.network()
    html, svg, notices = make(None if network is None else network._session)
    for notice in notices:
        logging.getLogger("wormpath").info(notice)
    text = svg if only_picture else html
    if file is not None:
        Path(file).expanduser().write_text(text, encoding="utf-8")
    return text
