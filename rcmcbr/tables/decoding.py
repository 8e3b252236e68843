"""From a file's bytes to its text, whatever saved it."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables import limits
from rcmcbr.tables.code_pages import WESTERN, guess_code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"PK\x03\x04": "a workbook or zip archive",
    b"\xd0\xcf\x11\xe0": "an Office document",
}
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_UNDECODED = re.compile("[\udc80-\udcff]")
_BEYOND_ASCII = re.compile("[\x80-\ud7ff\ue000-\U0010ffff]")
_AS_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode(WESTERN, "ignore") or chr(byte) for byte in range(128, 256)
}
_SAVE_AS_UTF8 = "If letters look wrong, save the file as UTF-8"


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    warnings: tuple[str, ...] = ()


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    """A file's contents, or a message that says why they cannot be had."""
    try:
        if path.is_dir():
            raise RcmcbrError(f"{path} is a folder. Give the name of a file.", title="Not a file")
        limits.check_bytes(str(path), path.stat().st_size, limit)
        with path.open("rb") as file:
            return file.read() if path.is_file() else read_stream(file, str(path), limit)
    except (FileNotFoundError, NotADirectoryError) as error:
        message = f"There is no file {path}. Check the name and the folder."
        raise RcmcbrError(message, title="No such file") from error
    except PermissionError as error:
        message = f"Cannot read {path}: access is denied. Close it in other programs or get access."
        raise RcmcbrError(message, title="Cannot read") from error
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise RcmcbrError(f"Cannot read {path}: {reason}. Check the name and drive.") from error


def read_stream(stream: BinaryIO, source: str, limit: int = limits.FILE_BYTES) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(1 << 20):
        size += len(chunk)
        limits.check_bytes(source, size, limit)
        chunks.append(chunk)
    return b"".join(chunks)


def decode_text(data: bytes, source: str = "the file", encoding: str | None = None) -> Decoded:
    """Text in UTF-8, UTF-16 or a code page, without its byte-order mark. Binary is refused."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is not None and not marked and not data.startswith(codecs.BOM_UTF8):
        return _decode_as(data, source, encoding, "Give another --encoding")
    if wide := marked or _unmarked_utf16(data):
        return _decode_as(data, source, wide, "It may be cut short: save or copy it again")
    _refuse_binary(data, source)
    try:
        return Decoded(data.decode("utf-8-sig"), "utf-8")
    except UnicodeDecodeError:
        return _decode_legacy(data, source)


def _decode_as(data: bytes, source: str, encoding: str, remedy: str) -> Decoded:
    try:
        return Decoded(data.decode(encoding), encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        message = f"{source}, line {line}: this is not {encoding} text. {remedy}."
        raise RcmcbrError(message, title="Unreadable text") from error
    except (LookupError, ValueError) as error:
        message = f'--encoding: "{encoding}" is not known. Use one like utf-8, cp1252 or cp1250.'
        raise RcmcbrError(message, title="Unknown encoding") from error


def _unmarked_utf16(data: bytes) -> str | None:
    sample = b"" if data.startswith(codecs.BOM_UTF8) else data[:4096]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 and min(even, odd) * 10 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(data: bytes, source: str) -> None:
    if data.startswith(codecs.BOM_UTF8):
        return
    sample = data[:8192]
    kind = next((kind for mark, kind in _SIGNATURES.items() if sample.startswith(mark)), None)
    if kind or len(_CONTROL.findall(sample)) > max(2, len(sample) / 50):
        raise RcmcbrError(
            f"{source} is a binary file{f' ({kind})' if kind else ''}, not text. "
            "Check the name, or save the table as CSV.",
            title="Not a text file",
        )


def _decode_legacy(data: bytes, source: str) -> Decoded:
    text = data.decode("utf-8-sig", "surrogateescape")
    sample = text[: limits.MEGABYTE]
    mostly_utf8 = len(_BEYOND_ASCII.findall(sample)) >= max(1, len(_UNDECODED.findall(sample)))
    if (mostly_utf8 or data.startswith(codecs.BOM_UTF8)) and (stray := _UNDECODED.search(text)):
        line = text.count("\n", 0, stray.start()) + 1
        warning = (
            f"{source}, line {line}: the file is UTF-8 but some letters are not; "
            f"they were read as {WESTERN}. {_SAVE_AS_UTF8}."
        )
        return Decoded(text.translate(_AS_WESTERN), "utf-8", (warning,))
    page, plain = guess_code_page(data)
    text = data.decode(page, "surrogateescape")
    if _UNDECODED.search(text):
        text, plain = text.translate(_AS_WESTERN), False
    warning = f"{source} is not UTF-8; its code page was guessed to be {page}. {_SAVE_AS_UTF8}."
    return Decoded(text, page, () if plain else (warning,))
