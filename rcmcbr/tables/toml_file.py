"""TOML files, as editors save them."""

import re
import tomllib
from pathlib import Path
from typing import Any

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables import limits
from rcmcbr.tables.decoding import decode_text, read_bytes

_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", re.DOTALL)
_HINTS = (
    (r"[“”„‘’«»]", 'Use straight quotation marks ("), not the curly ones of a word processor'),
    (r"^[^\"'#]*[\xa0\u200b\u202f]", "Retype the line: it holds an invisible or no-break space"),
    (r"=\s*-?\d+,\d", "Write decimals with a point, as in 0.5"),
    (r"=\s*-?\.\d", "Write a zero before the point, as in 0.5"),
    (r'"[^"]*\\', "Write a path with / or in single quotation marks"),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true and false in small letters"),
    (r"=\s*(?!true\b|false\b)[^\W\d]", 'Put text in quotation marks, as in name = "Pump"'),
)


def read_toml_text(path: Path) -> str:
    """The text of a TOML file in any encoding, with plain line ends."""
    text = decode_text(read_bytes(path, limits.TOML_BYTES), str(path)).text
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_toml(path: Path) -> dict[str, Any]:
    text = read_toml_text(path)
    try:
        return tomllib.loads(text)
    except RecursionError as error:
        message = f"{path}: its brackets are nested too deeply. Correct the file."
        raise RcmcbrError(message, title="Unreadable file") from error
    except ValueError as error:
        raise RcmcbrError(_explain(path, text, str(error)), title="Unreadable file") from error


def _explain(path: Path, text: str, complaint: str) -> str:
    found = _POSITION.fullmatch(complaint)
    if not found:
        return f"{path}: {complaint}. Correct the file."
    lines = text.rstrip("\n").split("\n")
    number = min(int(found[2] or len(lines)), len(lines))
    line, reason = lines[number - 1].strip(" \t"), found[1]
    hint = next((hint for sign, hint in _HINTS if re.search(sign, line[:500])), "Correct the line")
    if reason.startswith(("Cannot overwrite", "Cannot declare")):
        reason, hint = "this name is given twice", "Keep one"
    return f"{path}, line {number}: {reason[0].lower()}{reason[1:]}, in: {line[:80]}\n{hint}."
