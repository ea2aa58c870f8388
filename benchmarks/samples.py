"""Where the public samples are, which some benchmarks need. docs/performance.md names them."""

import os
from pathlib import Path

VARIABLE = "TOOLSWITCH_SAMPLES"
ABSENT = "needs --samples FOLDER"


def sample(*parts: str) -> Path | None:
    """Return a file or folder inside the folder given with `--samples`, or None without it."""
    folder = os.environ.get(VARIABLE)
    return path if folder and (path := Path(folder, *parts)).exists() else None
