"""File names as people type, paste or drop them."""

import os
from pathlib import Path


def typed_path(text: str, folder: Path) -> Path:
    """Windows' "Copy as path" and a dropped file come in quotes. `folder` is where one is."""
    name = text.strip()
    if len(name) > 1 and name[0] == name[-1] and name[0] in "\"'":
        name = name[1:-1]
    # Path.expanduser raises on a name such as "~$book.xlsx".
    return Path(os.path.normpath(folder / os.path.expanduser(name)))  # noqa: PTH111
