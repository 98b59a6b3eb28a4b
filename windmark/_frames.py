"""What the functions that answer with a table share."""

import os
from collections.abc import Iterable

import pandas as pd

from pipeline.core.notices import Notice
from pipeline.reporting.words import notice_keys

Folder = str | os.PathLike[str] | None


def with_notices(frame: pd.DataFrame, notices: Iterable[Notice]) -> pd.DataFrame:
    """The table with `warnings` and `notices` in its `attrs`, as a command's JSON has them."""
    frame.attrs.update(notice_keys(notices))
    return frame
