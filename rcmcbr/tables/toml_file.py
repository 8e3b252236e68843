"""TOML files, as editors save them."""

import tomllib
from pathlib import Path
from typing import Any

from rcmcbr.errors import RcmcbrError


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise RcmcbrError(f"Cannot read {path}: {error}. Correct the file.") from error
